import { describe, expect, it } from 'vitest';
import type { Mapping } from '#libs/vault';
import { readEntries, readEverything, readRecords } from '#test/reading';
import { whyNoSelector } from './selectors.js';

const ITEM = `<m:item nr="007" xmlns:m="urn:m">
  <m:title xml:lang="pl" type="main">Waza</m:title><m:title xml:lang="en">Vase</m:title>
  <makers><maker role="potter"><first>Ana</first><last>Ruiz</last></maker></makers>
  <note>A <i>blue</i> glaze</note><empty/><__proto__>x</__proto__>
</m:item>`;
const EXPORT = `<export of="Ceramics">\n${ITEM}\n<item nr="7"><title>Jug</title></item></export>`;
const mappingOf = (from: string, records = '/export/item'): Mapping => ({
  kind: 'xml',
  records,
  id: '@nr',
  fields: [{ field: 'title', from }],
});
const idsOf = async (...given: Parameters<typeof readRecords>) =>
  (await readRecords(...given)).map(({ localId }) => localId);
const oai = (...records: string[]) =>
  `<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/"><ListRecords>${records.join('')}</ListRecords></OAI-PMH>`;
const wrapped = (id: string, body: string) =>
  `<record><header><identifier>${id}</identifier></header><metadata>${body}</metadata></record>`;

describe('by a mapping', () => {
  it('keeps a record as an object that a schema can describe', async () => {
    const [entry] = await readEntries(EXPORT, { mapping: mappingOf('title') }, 5);
    expect(entry).toMatchObject({ line: 2, record: { localId: '007', kept: 'table', format: 'xml' } });
    expect(entry?.record?.core).toEqual({
      title: [
        { value: 'Waza', lang: 'pl' },
        { value: 'Vase', lang: 'en' },
      ],
    });
    expect(entry?.record?.record).toEqual({
      '@nr': '007',
      title: [
        { '@xml:lang': 'pl', '@type': 'main', '#text': 'Waza' },
        { '@xml:lang': 'en', '#text': 'Vase' },
      ],
      makers: { maker: { '@role': 'potter', first: 'Ana', last: 'Ruiz' } },
      note: { i: 'blue', '#text': 'A blue glaze' },
      ['__proto__']: 'x',
    });
  });

  it.each([
    ["title[@type='main']", ['Waza']],
    ['m:title[2]', ['Vase']],
    ["title[@xml:lang = 'en']", ['Vase']],
    ['makers/maker', ['Ana Ruiz']],
    ['makers/maker/@role', ['potter']],
    ['title[not(@type)]', ['Vase']],
    ['title[position()<last()]', ['Waza']],
    ['.//last | note/text()', ['Ruiz', 'A', 'glaze']],
    ["makers/maker/concat(last, ', ', first)", ['Ruiz, Ana']],
    ["string-join(title, ' = ')", ['Waza = Vase']],
    ["if (name) then name else 'm:untitled'", ['m:untitled']],
    ['../@of', ['Ceramics']],
    ['//title[. != string(../title[1])]', ['Vase']],
  ])('selects by %s, alike with and without the engine', async (xpath, titles) => {
    const [plain, byEngine] = await Promise.all(
      [xpath, `(${xpath})`].map(async (from) => (await readRecords(EXPORT, { mapping: mappingOf(from) }))[0]?.core),
    );
    expect(plain?.title?.map(({ value }) => value)).toEqual(titles);
    expect(byEngine).toEqual(plain);
  });

  it.each(['/export/item', '//item', 'item', '/export/*', '/x:export//x:item', undefined])(
    'finds records at %s',
    async (records) => {
      expect(await idsOf(EXPORT, { mapping: { ...mappingOf('title'), records } })).toEqual(['007', '7']);
    },
  );

  it.each(['/record', '//record', undefined])('finds records at %s in OAI-PMH, and not its own', async (records) => {
    const deleted = '<record><header status="deleted"><identifier>oai:2</identifier></header></record>';
    const entries = await readEntries(oai(wrapped('oai:1', '<record nr="1"><title>Jug</title></record>'), deleted), {
      mapping: { ...mappingOf('title'), records },
    });
    expect(entries).toMatchObject([
      { record: { localId: 'oai:1', core: { title: [{ value: 'Jug' }] } } },
      { deleted: 'oai:2' },
    ]);
  });

  it("needs no ID of a record that has its header's", async () => {
    expect(
      await idsOf(oai(wrapped('oai:1', '<item><title>Jug</title></item>')), { mapping: mappingOf('title', '/item') }),
    ).toEqual(['oai:1']);
  });

  it('keeps an element of its own name within a record as a part of that', async () => {
    const file = '<export><item nr="1"><item nr="1a"/><title>Set</title></item><item nr="2"/></export>';
    expect(await idsOf(file, { mapping: mappingOf('title') })).toEqual(['1', '2']);
  });

  it('rejects a record without an ID or an end, and goes on', async () => {
    const entries = await readEntries('<export><item><title>a</title></item>\n<item nr="2">\n<item nr="3"/></export>', {
      mapping: mappingOf('title'),
    });
    expect(entries.map(({ record, rejection }) => record?.localId ?? rejection)).toEqual([
      expect.stringContaining('the ID "@nr" is missing'),
      expect.stringContaining('never closed'),
      '3',
    ]);
  });

  it('refuses a mapping of another kind, or for other records', async () => {
    await expect(readEntries(EXPORT, { mapping: { ...mappingOf('title'), kind: 'table' } })).rejects.toThrow(
      'this is XML, and the mapping is for a table',
    );
    await expect(readEntries(EXPORT, { mapping: mappingOf('title', '/export/row') })).rejects.toThrow(
      /holds no record .* at \/export\/row/,
    );
  });
});

describe('by --id-column and --map', () => {
  it('works out the records, and the fields or the ID by their names', async () => {
    const entries = await readEverything(EXPORT, { idColumn: '@nr' });
    expect(entries.flatMap(({ choice }) => choice ?? []).join(' ')).toMatch(
      /records at \/export\/item.*title from title/,
    );
    expect(entries.flatMap(({ record }) => record?.core.title?.[0]?.value ?? [])).toEqual(['Waza', 'Jug']);
    expect(
      await idsOf('<all><thing><id>1</id><n>Jug</n></thing></all>', { map: [{ field: 'title', column: 'n' }] }),
    ).toEqual(['1']);
  });

  it('says what there is when a selector finds nothing', async () => {
    await expect(readEntries(EXPORT, { idColumn: '@nr', map: [{ field: 'title', column: 'titel' }] })).rejects.toThrow(
      'nothing is selected by "titel". The records seem to be at /export/item, and have "@nr"',
    );
    await expect(readEntries(EXPORT, { idColumn: 'Nr inw.' })).rejects.toThrow(
      '"Nr inw." is taken as XPath, and it is not valid',
    );
  });

  it('says that a known standard needs neither', async () => {
    const record = '<oai_dc:dc xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>Jug</dc:title></oai_dc:dc>';
    await expect(readEntries(oai(wrapped('oai:1', record)), { idColumn: 'nr' })).rejects.toThrow(
      /this is .*Dublin Core.*, and nothing is selected by "nr"/,
    );
  });
});

describe('the bounds of an XPath', () => {
  it.each([
    ["doc('other.xml')", 'calls doc()'],
    ["unparsed-text('other.txt')", 'calls unparsed-text()'],
    ["matches(title, '(a+)+b')", 'calls matches()'],
    ['count(1 to 999999999)', 'range sequence'],
    ['for $a in * return $a', 'uses "$"'],
    ['* ! *', 'uses "!"'],
    ['concat#2', 'uses "#"'],
    ['(1, 2)[(1, 2)]', 'lists several'],
    ['a[b = c]', 'compares two paths'],
    ['string-join(*, string(.))', 'quoted separator'],
    [`${'('.repeat(9)}a${')'.repeat(9)}`, 'nests brackets'],
    ['substring(a)', 'not valid XPath'],
    ['title[', 'not valid XPath'],
    ['title/', 'not valid XPath'],
  ])('refuse %s', (xpath, why) => {
    expect(whyNoSelector(xpath)).toContain(why);
  });

  // Limit: A mapping's XPath on one record
  it('reject the record on which it takes too many steps, and no other', async () => {
    const text = `<export><item nr="1">${'<a>x</a>'.repeat(300)}</item><item nr="2"><a>Jug</a></item></export>`;
    const entries = await readEntries(text, {
      mapping: mappingOf('a[count(../a[count(../a[count(../a) > 0]) > 0]) > 0]'),
    });
    expect(entries).toMatchObject([
      { rejection: expect.stringContaining('too many steps') },
      { record: { localId: '2' } },
    ]);
  });

  it('leave room for an ordinary search of a large record', async () => {
    const text = `<export><item nr="1">${'<a><b>x</b></a>'.repeat(3000)}<a><b k="1">Jug</b></a></item></export>`;
    expect(await readRecords(text, { mapping: mappingOf('.//b[@k]') })).toMatchObject([
      { core: { title: [{ value: 'Jug' }] } },
    ]);
  });

  it('explain a function that is given several values', async () => {
    const [entry] = await readEntries(EXPORT, { mapping: mappingOf('upper-case(title)') });
    expect(entry?.rejection).toContain('Add [1]');
  });
});
