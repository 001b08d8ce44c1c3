import type { ImportJson } from '#apps/server';
import { CORE_FIELDS, type Quality, type TalliedTexts } from '#libs/vault';
import { withServer } from '../connection.js';
import { UsageError } from '../failures.js';
import { counted, figure, print, shortened, table } from '../output.js';
import type { GlobalOptions } from '../settings.js';
import { importPathOf } from './imports.js';

const EXAMPLES_SHOWN = 10;

export async function showQuality(options: GlobalOptions & { institution?: string; import?: string }): Promise<void> {
  const { institution, import: id } = options;
  if (!institution && !id) throw new UsageError('Give --institution or --import.');
  const quality = await withServer(options, 'write', async (client) =>
    id
      ? (await client.get<ImportJson>(importPathOf(id))).quality
      : client.get<Quality>(`/v1/institutions/${encodeURIComponent(institution ?? '')}/quality`),
  );
  if (!quality) throw new Error('Only an import that has read its file to the end has a quality report.');
  print(options, quality, linesOf(quality));
}

function linesOf({ records, completeness, unreadableDates, unknownTypes, likelyDuplicates }: Quality): string[] {
  // Rounded down, so that 100% means all.
  const shareOf = (count: number): string => `${Math.floor((100 * count) / Math.max(records, 1))}%`.padStart(4);
  const indented = (rows: readonly string[][]): string[] => table(rows).map((line) => `  ${line}`);
  const tallied = (what: string, { count: all, examples }: TalliedTexts): string[] => [
    `${counted(all, what)}${all > 0 ? ':' : '.'}`,
    ...indented(
      examples
        .slice(0, EXAMPLES_SHOWN)
        .map(({ text, count, localId }) => [figure(count), shortened(text, 60), `as in ${localId}`]),
    ),
  ];
  const duplicates = likelyDuplicates.examples.slice(0, EXAMPLES_SHOWN);
  return [
    `${counted(records, 'record')}. With a value:`,
    ...indented(CORE_FIELDS.map((field) => [field, shareOf(completeness[field]), figure(completeness[field])])),
    ...tallied('unreadable date', unreadableDates),
    ...tallied('unknown type', unknownTypes),
    `${counted(likelyDuplicates.count, 'likely duplicate')}${duplicates.length > 0 ? ':' : '.'}`,
    ...indented(duplicates.map(({ title, localIds }) => [shortened(title, 60), localIds.join(', ')])),
  ];
}
