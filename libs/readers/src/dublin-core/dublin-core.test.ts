import { describe, expect, it } from 'vitest';
import { publicBodyOf, readEntries, readRecords } from '../../../../test/support/reading.js';

const DC = 'xmlns:dc="http://purl.org/dc/elements/1.1/" xmlns:dcterms="http://purl.org/dc/terms/"';
const read = async (body: string) =>
  (await readRecords(`<entry ${DC}>${body}<dc:identifier>K-1</dc:identifier></entry>`))[0];

describe('Dublin Core', () => {
  it('keeps values whole, with their refinements, schemes and languages', async () => {
    const { localId, core, format } = await read(`
      <dcterms:alternative>Mill</dcterms:alternative><dc:title xml:lang="pl">Młyn
        nad Wartą</dc:title><dc:subject xsi:type="dcterms:LCSH">Mills; Rivers</dc:subject><dc:creator/>
      <dcterms:spatial>Poznań</dcterms:spatial><dcterms:created>ok. 1900</dcterms:created>
      <dcterms:modified>2020-01-02</dcterms:modified><dc:Date.Issued>1901</dc:Date.Issued>`);
    expect([localId, format]).toEqual(['K-1', 'hv-dc']);
    expect(core).toEqual({
      title: [
        { value: 'Młyn nad Wartą', lang: 'pl' },
        { value: 'Mill', qualifier: 'alternative' },
      ],
      subject: [{ value: 'Mills; Rivers', qualifier: 'LCSH' }],
      place: [{ value: 'Poznań' }],
      date: [
        { value: 'ok. 1900', qualifier: 'created' },
        { value: '1901', qualifier: 'issued' },
      ],
      identifier: [{ value: 'K-1' }],
    });
  });

  it.each([
    '<x><dc:title>Mill</dc:title><dc:identifier>1</dc:identifier></x>',
    '<x xmlns:t="http://purl.org/dc/terms/"><t:title>Mill</t:title><t:identifier>1</t:identifier></x>',
    '<dc><title>Mill</title><identifier>1</identifier></dc>',
    '<x><title>Mill</title><dc:identifier>1</dc:identifier></x>',
    '<record xmlns="http://www.europeana.eu/schemas/ese/"><dc:title>Mill</dc:title><language>pl</language><dc:identifier>1</dc:identifier></record>',
    '<dcterms:dublincore><dc:title>Mill</dc:title><dc:identifier>1</dc:identifier></dcterms:dublincore>',
    '<rdf:RDF><rdf:Description rdf:about="1" dc:title="Mill"/></rdf:RDF>',
    '<rdf:RDF><rdf:Description rdf:about="1"><rdf:type rdf:resource="http://x.test/Book"/><dc:title><rdf:Alt><rdf:li xml:lang="x-default">Mill</rdf:li></rdf:Alt></dc:title></rdf:Description></rdf:RDF>',
    '<dublin_core><dcvalue element="title" qualifier="none">Mill</dcvalue><dcvalue element="identifier">1</dcvalue></dublin_core>',
  ])('reads %s', async (xml) => {
    const records = await readRecords(xml);
    expect(records.map(({ localId, core }) => [localId, core])).toEqual([
      ['1', { title: [{ value: 'Mill' }], identifier: [{ value: '1' }] }],
    ]);
  });

  it('leaves alone XML that only has the same names', async () => {
    await expect(readEntries('<record><title>Mill</title><dc>12</dc></record>')).rejects.toThrow(
      /no record in a known/,
    );
  });

  it('finds the records of a list that has a title of its own', async () => {
    const item = (id: string) => `<item><dc:identifier>${id}</dc:identifier></item>`;
    const records = await readRecords(`<list><dc:identifier>all</dc:identifier>${item('a')}${item('b')}</list>`);
    expect(records.map(({ localId }) => localId)).toEqual(['a', 'b', 'all']);
  });

  it('does not name an article after its journal', async () => {
    expect((await read('<dc:identifier>1746-8256</dc:identifier>')).localId).toBe('K-1');
    expect((await read('<dc:identifier type="citation">Mills 5:1</dc:identifier>')).localId).toBe('K-1');
  });

  it("keeps DSpace's deposit out of the dates and out of sight", async () => {
    const record = await read(`<dc:date>2003-03-11T14:00:50Z</dc:date><dc:date>1997</dc:date>
      <dc:description>Submitted by A (a@x.test) on 2003-03-11T14:00:50Z</dc:description>
      <dcterms:provenance>Gift of B</dcterms:provenance>`);
    expect(record.core).toEqual({ date: [{ value: '1997' }], identifier: [{ value: 'K-1' }] });
    expect(await publicBodyOf(record)).toEqual({ recordDates: ['2003-03-11T14:00:50Z'] });
    expect(record.record.xml).toContain('Gift of B');
  });

  it('takes a lone timestamp as the date', async () => {
    expect((await read('<dc:date>2003-03-11T14:00:50Z</dc:date>')).core.date).toEqual([
      { value: '2003-03-11T14:00:50Z' },
    ]);
  });

  it("reads DSpace's own fields", async () => {
    const field = (name: string, text: string) => {
      const [schema, element, qualifier = ''] = name.split('.');
      return `<dim:field mdschema="${schema}" element="${element}" qualifier="${qualifier}">${text}</dim:field>`;
    };
    const [{ localId, core }] = await readRecords(
      `<dim:dim>${[
        field('dc.contributor.author', 'A'),
        field('dc.contributor.advisor', 'B'),
        field('dc.date.accessioned', '2020'),
        field('dc.date.issued', '1997'),
        field('dc.coverage.spatial', 'Łódź'),
        field('dc.description.provenance', 'secret'),
        field('local.description', 'secret'),
        field('dc.identifier.other', '7'),
        field('dc.identifier.uri', 'hdl:1/2'),
      ].join('')}</dim:dim>`,
    );
    expect(localId).toBe('hdl:1/2');
    expect(core).toEqual({
      creator: [{ value: 'A' }],
      contributor: [{ value: 'B', role: 'advisor' }],
      date: [{ value: '1997', qualifier: 'issued' }],
      place: [{ value: 'Łódź' }],
      identifier: [
        { value: '7', qualifier: 'other' },
        { value: 'hdl:1/2', qualifier: 'uri' },
      ],
    });
  });

  it("shows ESE's provider and links", async () => {
    const record = await read(`<dc:type>map</dc:type><europeana:type>IMAGE</europeana:type>
      <europeana:language>pl</europeana:language><europeana:isShownAt>https://x.test/1</europeana:isShownAt>`);
    expect(record.core).toEqual({ type: [{ value: 'map' }], identifier: [{ value: 'K-1' }] });
    expect(await publicBodyOf(record)).toEqual({ mediaType: ['IMAGE'], isShownAt: ['https://x.test/1'] });
  });

  it('rejects an empty record', async () => {
    expect(await readEntries('<oai_dc:dc><dc:title/></oai_dc:dc>')).toMatchObject([
      { rejection: 'the record has no Dublin Core element with a value.' },
    ]);
  });
});

it.each([
  [['Box 1', 'http://x.test/1'], 'http://x.test/1'],
  [['http://x.test/1', 'urn:nbn:pl:1', 'doi:10.1234/a'], 'doi:10.1234/a'],
  [['10.1234/a', 'https://hdl.handle.net/1/2'], 'https://hdl.handle.net/1/2'],
  [['urn:isbn:9780306406157', 'http://x.test/', 'http://x.test/1.jpg', 'urn:nbn:pl:1'], 'urn:nbn:pl:1'],
])('takes the most lasting of %j as the ID, in either order', async (identifiers, expected) => {
  for (const order of [identifiers, identifiers.toReversed()]) {
    expect((await read(order.map((id) => `<dc:identifier>${id}</dc:identifier>`).join(''))).localId).toBe(expected);
  }
});
