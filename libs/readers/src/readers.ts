import { firstBytes } from './content.js';
import { csvReader } from './csv/csv-reader.js';
import { jsonReader } from './json/json-reader.js';
import { iso2709Reader } from './marc/iso2709-reader.js';
import { otherKindOf } from './other-kinds.js';
import { type Reader, type Reading, type ReadOptions, type Source, UnreadableFile } from './reader.js';
import { isSkos } from './skos/recognition.js';
import { skosReader } from './skos/skos-reader.js';
import { STANDARDS } from './standards.js';
import { workbookReader } from './workbook/workbook-reader.js';
import { xmlReaderOf } from './xml/xml-reader.js';

/** The first that recognises a file reads it. CSV takes whatever is left. */
const READERS: readonly Reader[] = [
  workbookReader,
  iso2709Reader,
  skosReader,
  xmlReaderOf(STANDARDS),
  jsonReader,
  csvReader,
];

/** What `--format` takes. */
export const FORMAT_NAMES: readonly string[] = [...new Set(READERS.flatMap(({ names }) => names))].sort();

export function readerFor(head: Buffer, format: string | undefined): Reader {
  const otherKind = otherKindOf(head);
  if (otherKind) throw new UnreadableFile(otherKind);
  const named = READERS.filter(({ names }) => format === undefined || names.includes(format));
  const reader = named.find((each) => each.recognises(head)) ?? named[0];
  if (!reader) throw new UnreadableFile(`this release cannot read ${format}.`);
  return reader;
}

/** Opens a file that is packed no further, with the reader that its content or its options call for. */
export async function readingOf(source: Source, options: ReadOptions): Promise<Reading> {
  const reader = readerFor(await firstBytes(source), options.format);
  return (reader !== skosReader && (await isSkos(source, options)) ? skosReader : reader).open(source, options);
}
