import type { Parameters } from '../client.js';
import { checkReadable } from '../files.js';
import { type Started, withRuns } from '../runs.js';
import { type GlobalOptions, readSettings } from '../settings.js';
import { sendFile } from '../upload.js';

export interface IntakeOptions {
  readonly format?: string;
  readonly encoding?: string;
  readonly sheet?: string;
  readonly idColumn?: string;
  readonly map?: readonly string[];
  readonly split?: string;
  readonly mapping?: string;
  readonly as?: string;
  readonly dataset?: string;
  readonly dryRun?: boolean;
}

export function parametersOf(options: IntakeOptions): Parameters {
  const { format, encoding, sheet, idColumn, map, split, mapping, as, dataset, dryRun } = options;
  return { format, encoding, sheet, idColumn, map, split, mapping, as, dataset, dryRun };
}

export async function importFiles(
  files: readonly string[],
  options: IntakeOptions & GlobalOptions & { institution: string; source?: string },
): Promise<void> {
  for (const file of files) await checkReadable(file, { mayBeFolder: true });
  const parameters = { ...parametersOf(options), institution: options.institution, source: options.source };
  const { dataFolder } = readSettings(options);
  await withRuns(options, async (client, follow) => {
    for (const file of files)
      await follow(await sendFile<Started>(client, '/v1/imports', parameters, file, dataFolder));
  });
}
