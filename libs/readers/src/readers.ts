import { csvReader } from './csv/csv-reader.js';
import { jsonReader } from './json/json-reader.js';
import { iso2709Reader } from './marc/iso2709-reader.js';
import type { Reader } from './reader.js';
import { STANDARDS } from './standards.js';
import { workbookReader } from './workbook/workbook-reader.js';
import { xmlReaderOf } from './xml/xml-reader.js';

/** The first that recognises a file reads it. CSV takes whatever is left. */
export const READERS: readonly Reader[] = [
  workbookReader,
  iso2709Reader,
  xmlReaderOf(STANDARDS),
  jsonReader,
  csvReader,
];

/** What `--format` takes. */
export const FORMAT_NAMES: readonly string[] = [...new Set(READERS.flatMap(({ names }) => names))].sort();
