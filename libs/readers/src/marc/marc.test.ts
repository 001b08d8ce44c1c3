import { describe, expect, it } from 'vitest';
import { iso, xml } from '#test/marc';
import { publicBodyOf, readEntries, readRecords } from '#test/reading';
import { LARGEST_RECORD } from '../limits.js';

const BOOK = [
  '001 007',
  '008 990101m189u1902pl            000 0 pol d',
  '020   $a8390704323 :$c75 zł',
  '041 1 $apolrus$hfre',
  '100 1 $aTołstoj, Lew,$d1828-1910.$4aut$0http://viaf.org/viaf/96987389',
  '245 10$6880-01$a<<La >>Wojna i pokój :$bpowieść.$nT. 2,$pBorodino /$cLew Tołstoj.',
  '264  1$a[Łódź] :$bGebethner,$c[189-]-1902.',
  '264  3$aKraków :$bAnczyc,$c1903',
  '490 0 $aKlasycy ;$v4',
  '500   $aZ portretem.',
  '541   $aDar Nowaka$h900 zł',
  '561   $aZe zbioru Nowaka',
  '583   $aOdkwaszono$xNowak',
  '650  7$aWojna$zRosja$y1812.',
  '700 1 $aStawar, A.$etł.',
  '700 1 $aNowak, Jan$4dnr',
  '852   $hSejf Nowaka',
  '856 40$uhttps://example.org/7$xhasło Nowaka',
  '880 10$6245-01/(N$aВойна и мир',
  '880   $6541-02$aДар Nowak',
  '991   $aNowak',
];

const titled = (id: string, title = 'Title') => [`001 ${id}`, `245 00$a${title}`];
const latin1 = (title: string, leader: string) => iso(titled('1', title), { leader, encoding: 'latin1' });
const titlesOf = async (...given: Parameters<typeof readRecords>) =>
  (await readRecords(...given)).map(({ core }) => core.title?.[0].value);

describe('a bibliographic record', () => {
  it('fills the core', async () => {
    const [{ localId, core }] = await readRecords(iso(BOOK));
    expect(localId).toBe('007');
    expect(core).toEqual({
      identifier: [{ value: '007' }, { value: '8390704323', qualifier: 'ISBN' }],
      title: [
        { value: 'La Wojna i pokój :' },
        { value: 'Война и мир' },
        { value: 'powieść.', qualifier: 'subtitle' },
        { value: 'T. 2,', qualifier: 'part number' },
        { value: 'Borodino /', qualifier: 'part name' },
      ],
      creator: [{ value: 'Tołstoj, Lew, 1828-1910', role: 'author', iri: 'http://viaf.org/viaf/96987389' }],
      contributor: [{ value: 'Stawar, A.', role: 'tł' }],
      publisher: [{ value: 'Gebethner' }],
      place: [{ value: 'Łódź', qualifier: 'publication' }, { value: 'Rosja' }],
      date: [{ value: '[189-]-1902.', earliest: '1890', latest: '1902' }],
      type: [{ value: 'text' }],
      subject: [{ value: 'Wojna' }],
      coverage: [{ value: '1812', qualifier: 'temporal' }],
      language: [{ value: 'pol' }, { value: 'rus' }],
    });
  });

  it('keeps its private fields, and shows none of them', async () => {
    const [record] = await readRecords(iso(BOOK));
    const shown = await publicBodyOf(record);
    expect(shown).toMatchObject({
      level: 'monograph',
      series: ['Klasycy'],
      notes: [{ text: 'Z portretem.' }],
      links: [{ url: 'https://example.org/7' }],
    });
    expect(JSON.stringify([shown, record.core])).not.toMatch(/Nowak|zł/);
    expect(record.record.marc.fields).toHaveLength(BOOK.length);
    expect(record.record.marc.fields).toContainEqual({
      tag: '852',
      ind1: ' ',
      ind2: ' ',
      subfields: [{ code: 'h', value: 'Sejf Nowaka' }],
    });
  });

  it.each([
    ['MARCXML', xml(BOOK)],
    ['decomposed letters', xml(BOOK).normalize('NFD')],
    ['a leader with dashes', xml(BOOK, '-----nam--22------i-4500')],
    ['a leader that has lost its blanks', xml(BOOK, 'nam a22      i 4500')],
    ['MarcXchange', xml(BOOK).replace('<record>', '<record xmlns="info:lc/xmlns/marcxchange-v1" format="MARC21">')],
  ])('is the same in ISO 2709 and as %s', async (_, file) => {
    expect(await readRecords(file)).toEqual(await readRecords(iso(BOOK)));
  });

  it('withdraws its object if its leader says that it is deleted', async () => {
    const inEnvelope = `<record><header><identifier>oai:x:1</identifier></header><metadata>${xml(titled('1'), '00000dam a2200000 i 4500')}</metadata></record>`;
    expect(await readEntries(iso(titled('1'), { leader: 'dam a' }))).toEqual([
      { recordNumber: 1, deleted: '1', deletedHub: 'object' },
    ]);
    expect(await readEntries(inEnvelope)).toEqual([{ line: 1, deleted: 'oai:x:1', deletedHub: 'object' }]);
  });
});

it.each([
  ['holdings', iso(titled('1'), { leader: 'ny  a' })],
  ['classification', xml(titled('1'), '00000nw  a2200000 i 4500')],
  ['UNIMARC', iso(['001 1', '200 1 $aTitre'])],
])('says that a record is %s', async (kind, file) => {
  expect(await readEntries(file)).toMatchObject([{ rejection: expect.stringContaining(kind) }]);
});

it('leaves other XML with a <record> alone', async () => {
  await expect(readEntries('<record><leader>Piłsudski</leader><datafield tag="021A"/></record>')).rejects.toThrow(
    /no record/,
  );
});

describe('ISO 2709', () => {
  const [one, two, three] = ['One', 'Two', 'Three'].map((title) => iso(titled(title, title)));

  it.each([1, 7, 65_536])('passes over what lies between records, in chunks of %i', async (size) => {
    const file = Buffer.concat([
      Buffer.from('\uFEFF'),
      one,
      Buffer.from('\r\n'),
      two,
      Buffer.from('\n  '),
      three,
      Buffer.from('\0\x1A'),
    ]);
    expect(await titlesOf(file, {}, size)).toEqual(['One', 'Two', 'Three']);
  });

  it('goes by the terminators where the lengths are wrong', async () => {
    const recoded = Buffer.from(
      iso(['001 1', '100 1 $aBöll', '245 00$aZoé'], { encoding: 'latin1' }).toString('latin1'),
    );
    expect(await titlesOf(recoded)).toEqual(['Zoé']);
  });

  it('follows the directory where the fields are stored in another order', async () => {
    const swapped = one.toString().replace(/(001\d{9})(245\d{9})/, '$2$1');
    expect(await readRecords(swapped)).toMatchObject([{ localId: 'One', core: { title: [{ value: 'One' }] } }]);
  });

  it('reads a record of over 99,999 bytes, whether its numbers are widened or capped', async () => {
    const widened = iso(['001 1', ...Array(12).fill(`500   $a${'x'.repeat(11_000)}`), '245 00$aLast']);
    const capped = widened
      .toString()
      .replace(/^\d+(.{19})\d+/, `99999$1001000200000${'500999999999'.repeat(12)}245000999999`);
    expect([...(await titlesOf(widened)), ...(await titlesOf(capped))]).toEqual(['Last', 'Last']);
  });

  it('rejects a bad record and reads on', async () => {
    const bad = Buffer.from(two.toString().replace('Two\x1E', 'Two'));
    const huge = Buffer.from(`${'x'.repeat(LARGEST_RECORD + 1)}\x1D`);
    expect(await readEntries(Buffer.concat([Buffer.from('junk\x1D'), one, bad, huge, three]))).toMatchObject([
      { recordNumber: 1, rejection: 'the record is damaged: it has no leader and directory.' },
      { recordNumber: 2, record: { localId: 'One' } },
      { recordNumber: 3, rejection: expect.stringContaining('it lists 2, and there are 1') },
      { recordNumber: 4, rejection: 'the record is longer than 16 MiB.' },
      { recordNumber: 5, record: { localId: 'Three' } },
    ]);
  });

  it('says that a file is cut short, wherever that is', async () => {
    for (let length = 1; length < two.length - 1; length++) {
      expect(await readEntries(Buffer.concat([one, two.subarray(0, length)]))).toMatchObject([
        { record: { localId: 'One' } },
        { recordNumber: 2, rejection: expect.stringContaining('the file is cut short') },
      ]);
    }
    await expect(readEntries(one.subarray(0, -4))).rejects.toThrow('the file is cut short');
    expect(await titlesOf(one.subarray(0, -1))).toEqual(['One']);
  });

  it.each([
    ['UTF-8 that says it is MARC-8', iso(titled('1', 'Łódź'), { leader: 'nam  ' }), undefined, 'Łódź'],
    ['MARC-8 that says it is UTF-8', latin1('\xA1\xE2od\xE2z', 'nam a'), undefined, 'Łódź'],
    ['Cyrillic MARC-8 that says it is UTF-8', latin1('\x1B(NMIR\x1B(B', 'nam a'), undefined, 'мир'],
    ['romanised MARC-8', latin1('K\xF4r\xF2s\xF2na, \xEBi\xECa', 'nam  '), undefined, 'Kr\u0325ṣṇa, i\u0361a'],
    ['Windows-1250', latin1('\xA3\xF3d\x9F', 'nam  '), 'windows-1250', 'Łódź'],
    ['Windows-1250 that is valid UTF-8 by chance', latin1('P\xD3\xA3', 'nam  '), 'windows-1250', 'PÓŁ'],
    ['Windows-1252', latin1('\x8Cuvre \x80', 'nam a'), 'windows-1252', 'Œuvre €'],
  ])('reads %s', async (_, file, encoding, title) => {
    expect(await titlesOf(file, { encoding })).toEqual([title]);
  });

  it.each(['Krak\xF3w', '\xA3\xF3d\x9F', 'La soci\xE9t\xE9 fran\xE7aise', 'M\xFCller'])(
    'does not take the code page of %j for MARC-8',
    async (title) => {
      expect(await readEntries(latin1(title, 'nam  '))).toMatchObject([
        { rejection: expect.stringContaining('--encoding') },
      ]);
    },
  );

  it('warns of a broken character in UTF-8', async () => {
    expect(await readEntries(latin1('\xC5\x81\xC3\xB3d\xC5', 'nam a'))).toMatchObject([
      { record: { core: { title: [{ value: 'Łód' }] } }, warning: expect.stringContaining('lost character') },
    ]);
  });

  it('refuses an encoding that it does not know', async () => {
    await expect(readEntries(one, { encoding: 'mazovia' })).rejects.toThrow('"mazovia" is not a known encoding');
  });
});
