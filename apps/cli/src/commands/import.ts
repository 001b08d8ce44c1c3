import type { Parameters } from '#libs/client';
import { checkReadable } from '../files.js';
import { parcelsOf } from '../parcels.js';
import { type Started, withRuns } from '../runs.js';
import { type GlobalOptions, readSettings } from '../settings.js';
import { sendParcel } from '../upload.js';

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
  readonly scheme?: string;
  readonly class?: string;
  readonly dryRun?: boolean;
}

export function parametersOf(options: IntakeOptions): Parameters {
  const { format, encoding, sheet, idColumn, map, split, mapping, as, dataset, scheme, dryRun } = options;
  return { format, encoding, sheet, idColumn, map, split, mapping, as, dataset, scheme, class: options.class, dryRun };
}

export async function importFiles(
  files: readonly string[],
  options: IntakeOptions & GlobalOptions & { institution: string; source?: string },
): Promise<void> {
  const { institution, source, scheme } = options;
  // Files that are named one after another add up.
  await sendFiles(
    files,
    { ...parametersOf(options), institution, source, supersede: scheme ? false : undefined },
    options,
  );
}

export async function sendFiles(
  files: readonly string[],
  parameters: Parameters,
  options: GlobalOptions,
): Promise<void> {
  for (const file of files) await checkReadable(file, { mayBeFolder: true });
  const parcels = await parcelsOf(files, readSettings(options).dataFolder);
  await withRuns(options, async (client, follow) => {
    for (const parcel of parcels) await follow(await sendParcel<Started>(client, '/v1/imports', parameters, parcel));
  });
}
