import { existsSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { auditScene } from './audit-scene.js';
import { crowdedObject } from './crowded-object.js';
import { formatReplayScene } from './format-replay-scene.js';
import { importScene } from './import-scene.js';
import { largeFileScene } from './large-file-scene.js';
import { largeImportScene } from './large-import-scene.js';
import { latencyScene } from './latency-scene.js';
import { matchingScene } from './matching-scene.js';
import { postingScene } from './posting-scene.js';
import { replayScene } from './replay-scene.js';
import { scaleScene } from './scale-scene.js';
import { searchScene } from './search-scene.js';
import { sparqlScene } from './sparql-scene.js';
import { tateScene } from './tate-scene.js';
import { TATE_FILE } from './tate.js';
import { withNewVault } from './vault-under-test.js';

/** The scenes of one benchmark follow each other in one vault. */
const BENCHMARKS = new Map([
  ['posts', [postingScene]],
  ['latency', [latencyScene]],
  ['replay', [replayScene]],
  ['tate', [tateScene, formatReplayScene, auditScene]],
  ['search', [searchScene]],
  ['sparql', [sparqlScene]],
  ['crowd', [crowdedObject]],
  ['file', [largeFileScene]],
  ['csv', [largeImportScene('CSV')]],
  ['xml', [largeImportScene('XML')]],
  ['marc', [largeImportScene('MARC')]],
]);

const WITHOUT_VAULT = new Map([
  ['import', importScene],
  ['scale', scaleScene],
  ['matching', matchingScene],
]);
const NAMES = [...BENCHMARKS.keys(), ...WITHOUT_VAULT.keys()];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : NAMES;
const unknown = chosen.find((name) => !NAMES.includes(name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose among ${NAMES.join(', ')}.`);
  process.exit(2);
}
if (!existsSync(TATE_FILE)) {
  console.error(`${TATE_FILE} is missing. Name the folder of the corpus in HVAULT_CORPUS.`);
  process.exit(1);
}

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const name of chosen) {
  await WITHOUT_VAULT.get(name)?.();
  if (!BENCHMARKS.has(name)) continue;
  await withNewVault(async (vault) => {
    for (const scene of BENCHMARKS.get(name) ?? []) await scene(vault);
  });
}
