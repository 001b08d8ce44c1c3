import { type EventLog, pagesOf, type RecordedEvent } from '#libs/event-log';
import type { Originals } from '#libs/originals';
import { importStreamOf, objectStreamOf, originalStreamOf, Refusal } from '#libs/vault';
import { curtailed, type Finding, findingAt } from './findings.js';
import { digestsIn, inspectorOf } from './holdings.js';
import type { Seal } from './seal.js';
import { type Report, Verifier } from './verifier.js';

/** A verification tells of each finding as it is made, and ends with its report. */
export type Step =
  | { readonly finding: Finding }
  | { readonly progress: { readonly done: number; readonly total: number } }
  | { readonly report: VaultReport };

export interface VaultReport extends Report {
  /** Of exactly what was verified, if that was the whole vault and nothing was found. */
  readonly seal?: Seal;
}

/** The log as it stood at the start, and its files. It reads nothing through the domain, which damage could stop. */
export async function* verifyVault(log: EventLog, originals: Originals, seal?: Seal): AsyncGenerator<Step> {
  const range = { after: log.start, until: await log.head() };
  const total = await log.count(range);
  const verifier = new Verifier({ log, inspect: inspectorOf(originals), seal });
  for await (const page of pagesOf(log, range)) {
    for (const finding of await verifier.check(page)) yield { finding };
    yield { progress: { done: verifier.report.events, total } };
  }
  for (const finding of verifier.record((await log.curtailedStreams()).map(curtailed))) yield { finding };
  for (const finding of verifier.finish()) yield { finding };
  const { report } = verifier;
  yield { report: { ...report, seal: report.ok ? verifier.seal : undefined } };
}

/** One object's stream and its files, with the imports that wrote to it and theirs. */
/** @param originals without them, it checks the chains alone */
export async function verifyObject(log: EventLog, originals: Originals | undefined, id: string): Promise<Report> {
  const own = await log.readStream(objectStreamOf(id));
  if (own.length === 0) throw new Refusal('not-found', 'There is no such object.');
  const verifier = new Verifier({ log, inspect: originals ? inspectorOf(originals) : async (sha256) => ({ sha256 }) });

  const imports: RecordedEvent[] = [];
  for (const [run, event] of new Map(own.map((each) => [each.importRun, each]))) {
    if (!run) continue;
    const events = await log.readStream(importStreamOf(run));
    if (events.length === 0)
      verifier.record([findingAt(event, 'missing-event', `came from the import ${run}, which is missing`)]);
    imports.push(...events);
  }
  const digests = new Set([...own, ...imports].flatMap(digestsIn));
  const redactions = await Promise.all([...digests].map((sha256) => log.readStream(originalStreamOf(sha256))));

  await verifier.check([...own, ...imports, ...redactions.flat()].sort((a, b) => log.compare(a.position, b.position)));
  verifier.finish();
  return verifier.report;
}
