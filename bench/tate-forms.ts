// Tate's records as one large file of each streaming kind.
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';
import { stringify } from 'csv-stringify/sync';
import { escapeText } from '#libs/xml';
import { copyOfTate, type Row } from './tate.js';

const DC = {
  identifier: 'accession_number',
  title: 'title',
  creator: 'artist',
  date: 'dateText',
  format: 'medium',
  subject: 'subjects',
};

function dublinCoreOf(row: Row): string {
  const elements = Object.entries(DC).flatMap(([name, column]) =>
    (row[column] ?? '').split('|').map((text) => `<dc:${name}>${escapeText(text)}</dc:${name}>`),
  );
  return `<oai_dc:dc>${elements.join('')}</oai_dc:dc>\n`;
}

function marcOf({ accession_number: id, artist, title, dateText, medium, subjects = '' }: Row): Buffer {
  const fields = [
    ['001', id],
    ['100', `1 \x1Fa${artist}`],
    ['245', `10\x1Fa${title}`],
    ['264', ` 0\x1Fc${dateText}`],
    ['340', `  \x1Fa${medium}`],
    ...subjects.split('|').map((subject) => ['650', ` 4\x1Fa${subject}`]),
  ].map(([tag, text]) => ({ tag, bytes: Buffer.from(`${text}\x1E`) }));
  const digits = (number: number, count: number): string => String(number).padStart(count, '0');

  let length = 0;
  const directory = fields.map(
    ({ tag, bytes }) => `${tag}${digits(bytes.length, 4)}${digits((length += bytes.length) - bytes.length, 5)}`,
  );
  const base = 24 + 12 * fields.length + 1;
  const leader = `${digits(base + length + 1, 5)}nkm a22${digits(base, 5)}   4500`;
  return Buffer.concat([
    Buffer.from(`${leader}${directory.join('')}\x1E`),
    ...fields.map(({ bytes }) => bytes),
    Buffer.from('\x1D'),
  ]);
}

const NAMESPACES =
  'xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/" xmlns:dc="http://purl.org/dc/elements/1.1/"';

export const FORMS = {
  CSV: {
    head: (row: Row) => stringify([Object.keys(row)]),
    record: (row: Row) => stringify([Object.values(row)]),
    tail: '',
  },
  XML: { head: () => `<records ${NAMESPACES}>\n`, record: dublinCoreOf, tail: '</records>\n' },
  MARC: { head: () => '', record: marcOf, tail: '' },
};

export function writeTateAs(form: keyof typeof FORMS, file: string, copies: number): Promise<void> {
  const { head, record, tail } = FORMS[form];
  async function* pieces(): AsyncGenerator<string | Buffer> {
    let batch: Buffer[] | undefined;
    for (let copy = 1; copy <= copies; copy++) {
      for await (const row of copyOfTate(copy)) {
        batch ??= [Buffer.from(head(row))];
        if (batch.push(Buffer.from(record(row))) === 500) yield Buffer.concat(batch.splice(0));
      }
    }
    yield Buffer.concat([...(batch ?? []), Buffer.from(tail)]);
  }
  return pipeline(pieces, createGzip({ level: 1 }), createWriteStream(file));
}
