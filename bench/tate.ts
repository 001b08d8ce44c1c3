import { createReadStream, createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { parse } from 'csv-parse';
import { stringify } from 'csv-stringify';
import type { ImportJson } from '#apps/server';
import { shippedFile } from '#libs/release';
import { timed } from './measure.js';
import type { VaultUnderTest } from './vault-under-test.js';

export type Row = Record<string, string>;

export const CORPUS = process.env.HVAULT_CORPUS || shippedFile('..', 'shared', 'corpus');
export const TATE_FILE = join(CORPUS, 'records', 'large', 'tate-artworks.csv.gz');
export const TATE_RECORDS = 69_202;

const MAP = ['title=title', 'creator=artist', 'date=dateText', 'type=classification', 'subject=subjects'];
const OPTIONS = ['--institution', 'TATE', '--id-column', 'accession_number', '--split', '|', '--as', 'tate'];
const QUERY = `institution=TATE&idColumn=accession_number&split=%7C&as=tate&map=${MAP.join('&map=')}`;

/** With the command, which returns when the records are searchable. */
export function importTate(vault: VaultUnderTest, file = TATE_FILE): Promise<ImportJson> {
  return vault.hvault('import', file, ...OPTIONS, ...MAP.flatMap((pair) => ['--map', pair]));
}

/** Gives the seconds from the start of the upload until the records are in the log. */
export async function loadTate(vault: VaultUnderTest, file = TATE_FILE, copies = 1): Promise<number> {
  const { seconds, result } = await timed(() => vault.import(file, QUERY));
  if (result.created !== copies * TATE_RECORDS) throw new Error(`The import created ${result.created} objects.`);
  return seconds;
}

export function addTateFormat(vault: VaultUnderTest, ...options: string[]): Promise<unknown> {
  return vault.hvault('formats', 'add', 'tate', shippedFile('examples', 'tate.schema.json'), ...options);
}

/** Other objects, whose IDs, titles, artists and credit lines are their own, so that the index must grow with them. */
export function copyOfTate(copy: number): AsyncIterable<Row> {
  const marked = (row: Row): Row => ({
    ...row,
    accession_number: `${row.accession_number}-${copy}`,
    title: `${row.title} ${copy}`,
    artist: `${row.artist} ${copy}`,
    creditLine: `${row.creditLine} ${copy}`,
  });
  return createReadStream(TATE_FILE)
    .pipe(createGunzip())
    .pipe(parse({ columns: true, bom: true, on_record: marked }));
}

export function writeCopyOfTate(file: string, copy: number): Promise<void> {
  return pipeline(copyOfTate(copy), stringify({ header: true }), createWriteStream(file));
}
