import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { corpusFile } from '#test/corpus';
import { outsideProgram } from '#test/programs';
import { readRecords, readRecordsAt } from '#test/reading';

const POLISH = 'records/marc-iso2709/pl-national-library-bibs';

it.for(['cz-mzk', 'pl-national-library-bibs', 'us-loc-books'])(
  'reads %s as it reads the XML that YAZ makes of it',
  async (name, context) => {
    const file = corpusFile(context, `records/marc-iso2709/${name}.mrc`);
    // Line breaks between records make YAZ end with an error, after it has converted them all.
    const xml = spawnSync(outsideProgram(context, 'yaz-marcdump'), ['-o', 'marcxml', file]).stdout;
    const records = await readRecordsAt(file);
    expect(records.length).toBeGreaterThan(18);
    expect(await readRecords(xml)).toEqual(records);
  },
);

it('reads the MARC-8 file as its UTF-8 twin, but for the letters that were lost in making it', async (context) => {
  const [unicode, marc8] = await Promise.all(
    ['.mrc', '.marc8.mrc'].map((end) => readRecordsAt(corpusFile(context, POLISH + end))),
  );
  const withoutLost = JSON.parse(JSON.stringify(unicode.map(({ record }) => record.marc)).replace(/[ąćęńśźż]/gi, ''));
  expect(marc8.map(({ record }) => record.marc)).toEqual(withoutLost);
});

it('reads MARC-8 that has lost nothing exactly as UTF-8', async (context) => {
  const [file, yaz] = [corpusFile(context, `${POLISH}.mrc`), outsideProgram(context, 'yaz-marcdump')];
  const folder = await mkdtemp(join(tmpdir(), 'marc8-'));
  context.onTestFinished(() => rm(folder, { recursive: true }));
  const decomposed = join(folder, 'decomposed.xml');
  writeFileSync(decomposed, execFileSync(yaz, ['-o', 'marcxml', file], { encoding: 'utf8' }).normalize('NFD'));
  const marc8 = execFileSync(yaz, [
    '-i',
    'marcxml',
    '-o',
    'marc',
    '-f',
    'utf8',
    '-t',
    'marc8lossless',
    '-l',
    '9=32',
    decomposed,
  ]);
  expect(marc8.includes(Buffer.from('\xA1\xE2od\xE2z', 'latin1'))).toBe(true);
  expect(await readRecords(marc8)).toEqual(await readRecordsAt(file));
});
