import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { corpusFile } from '../../../../test/support/corpus.js';
import { publicBodyOf, readRecordsAt } from '../../../../test/support/reading.js';

it.for(['oai_dc', 'qualified-dc', 'lido', 'edm', 'datacite', 'cerif'])(
  'maps the real %s records, and declares all that it keeps of them but the XML',
  async (format, context) => {
    const expected: Record<string, Record<string, unknown>> = JSON.parse(
      readFileSync(corpusFile(context, 'expected.json'), 'utf8'),
    );
    const files = Object.entries(expected).filter(
      ([, file]) =>
        file.format === format && !Object.values(file).some((fact) => fact === 'Person' || fact === 'OrgUnit'),
    );
    expect(files.length).toBeGreaterThan(0);
    for (const [path, file] of files) {
      const records = await readRecordsAt(corpusFile(context, path));
      const { title, identifier } = records[0].core;
      expect([records.length, title?.[0].value], path).toEqual([file.records, file.first_title]);
      expect(
        identifier?.map(({ value }) => value),
        path,
      ).toContain(file.first_identifier);
      for (const record of records) {
        const { xml: _, ...declared } = record.record;
        expect(await publicBodyOf(record), path).toEqual(declared);
      }
    }
  },
);
