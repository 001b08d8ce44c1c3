import { csvReader } from './csv/csv-reader.js';
import { jsonReader } from './json/json-reader.js';
import { iso2709Reader } from './marc/iso2709-reader.js';
import { otherKindOf } from './other-kinds.js';
import { type Reader, UnreadableFile } from './reader.js';
import { STANDARDS } from './standards.js';
import { workbookReader } from './workbook/workbook-reader.js';
import { xmlReaderOf } from './xml/xml-reader.js';

/** The first that recognises a file reads it. CSV takes whatever is left. */
const READERS: readonly Reader[] = [workbookReader, iso2709Reader, xmlReaderOf(STANDARDS), jsonReader, csvReader];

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
