import { describe, expect, it } from 'vitest';
import { publicBodyOf, readEntries, readRecords } from '../../../../test/support/reading.js';
import { XmlNode } from '../xml/node.js';
import { Neighbourhood, REACH } from './neighbourhood.js';

const rdf = (...resources: string[]) => `<rdf:RDF>\n${resources.join('\n')}\n</rdf:RDF>`;
const cho = (id: string, body = `<dc:title xml:lang="pl">Młyn</dc:title><dc:subject rdf:resource="#mills"/>`) =>
  `<edm:ProvidedCHO rdf:about="${id}">${body}</edm:ProvidedCHO>`;
const aggregation = (id: string, more = '') =>
  `<ore:Aggregation rdf:about="${id}-a"><edm:aggregatedCHO rdf:resource="${id}"/><edm:dataProvider>of ${id}</edm:dataProvider>${more}</ore:Aggregation>`;
const LABELS =
  '<skos:prefLabel xml:lang="en">mills</skos:prefLabel><skos:prefLabel xml:lang="pl">młyny</skos:prefLabel>';
const CONCEPT = `<skos:Concept rdf:about="#mills">${LABELS}</skos:Concept>`;
const typed = (id: string, type: string, body: string) =>
  `<rdf:Description rdf:about="${id}"><rdf:type rdf:resource="http://x.test/${type}"/>${body}</rdf:Description>`;
const TITLE = '<dc:title xml:lang="pl">Młyn</dc:title>';

describe('EDM', () => {
  it.each([
    ['side by side', rdf(aggregation('#1'), CONCEPT, cho('#1'))],
    [
      'nested',
      rdf(`<ore:Aggregation><edm:aggregatedCHO>${cho('#1', `${TITLE}<dc:subject>${CONCEPT}</dc:subject>`)}</edm:aggregatedCHO>
        <edm:dataProvider>of #1</edm:dataProvider></ore:Aggregation>`),
    ],
    [
      'as typed descriptions',
      rdf(
        typed('#1', 'ProvidedCHO', TITLE),
        '<rdf:Description rdf:about="#1"><dc:subject rdf:resource="mills"/></rdf:Description>',
        typed('#mills', 'Concept', LABELS),
        typed('#a', 'Aggregation', '<edm:aggregatedCHO rdf:resource="#1"/><edm:dataProvider>of #1</edm:dataProvider>'),
      ),
    ],
    ['with a broken link', rdf(cho('#1'), CONCEPT, aggregation('#1').replace('resource="#1"', 'resource="#one"'))],
    ['in another wrapper', `<record>${CONCEPT}${cho('#1')}${aggregation('#1')}</record>`],
  ])('joins resources that are written %s', async (_, xml) => {
    const entries = await readEntries(xml);
    expect(entries).toEqual([
      { line: expect.any(Number), record: expect.objectContaining({ localId: '#1', format: 'hv-edm' }) },
    ]);
    expect(entries[0].record?.core).toEqual({
      title: [{ value: 'Młyn', lang: 'pl' }],
      subject: [{ value: 'młyny', lang: 'pl' }],
      identifier: [{ value: '#1' }],
    });
    expect(await publicBodyOf((await readRecords(xml))[0])).toEqual({ dataProvider: ['of #1'] });
  });

  it("prefers the provider's proxy to Europeana's", async () => {
    const proxy = (isEuropeanas: boolean, body: string) =>
      `<ore:Proxy>${body}<edm:europeanaProxy>${isEuropeanas}</edm:europeanaProxy><ore:proxyFor rdf:resource="/1"/></ore:Proxy>`;
    const [{ core, record }] = await readRecords(
      rdf(
        cho('/1', ''),
        proxy(true, '<dc:date>20th century</dc:date><dcterms:spatial>Poland</dcterms:spatial>'),
        proxy(false, '<dc:date rdf:resource="#t"/><dc:type>map</dc:type><dc:type rdf:resource="http://x.test/map"/>'),
        '<edm:TimeSpan rdf:about="#t"><skos:prefLabel>interwar</skos:prefLabel><edm:begin>1918</edm:begin><edm:end>1939</edm:end></edm:TimeSpan>',
        '<edm:EuropeanaAggregation><edm:aggregatedCHO rdf:resource="/1"/><edm:language>pl</edm:language></edm:EuropeanaAggregation>',
      ),
    );
    expect(core).toEqual({
      date: [{ value: 'interwar', earliest: '1918', latest: '1939' }],
      type: [{ value: 'map' }],
      place: [{ value: 'Poland' }],
      identifier: [{ value: '/1' }],
    });
    expect(record).toMatchObject({ enrichments: ['20th century'], references: ['http://x.test/map'] });
  });

  it('gives each object of a dump its own resources, and warns of the rest', async () => {
    const shown = '<edm:isShownBy rdf:resource="http://x.test/b.jpg"/>';
    const copy = '<rdf:Description rdf:about="http://x.test/b.jpg"><dc:format>image/jpeg</dc:format></rdf:Description>';
    const entries = await readEntries(
      rdf(
        CONCEPT,
        cho('a'),
        copy,
        cho('b', '<dc:creator rdf:resource="#lost"/><dc:title>B</dc:title>'),
        CONCEPT,
        aggregation('b', shown),
        aggregation('a'),
        aggregation('c'),
      ),
    );
    expect(entries).toMatchObject([
      { line: 3, record: { record: { xml: `<rdf:RDF>${cho('a')}${aggregation('a')}${CONCEPT}</rdf:RDF>` } } },
      {
        warning: expect.stringContaining('"#lost"'),
        record: { record: { dataProvider: ['of b'], webResources: [{ format: 'image/jpeg' }] } },
      },
      { line: 9, warning: expect.stringContaining('<ore:Aggregation> could not be joined') },
    ]);
  });

  it('does not keep another object for the sake of a concept nested in it', async () => {
    const [, b] = await readRecords(rdf(cho('a', `<dc:subject>${CONCEPT}</dc:subject>`), cho('b')));
    expect(b.core.subject).toEqual([{ value: 'młyny', lang: 'pl' }]);
    expect(b.record.xml).toBe(`<rdf:RDF>${cho('b')}${CONCEPT}</rdf:RDF>`);
  });

  it('joins across a dump that is longer than its reach', async () => {
    const ids = Array.from({ length: 60 }, (_, n) => `o${n}`);
    const long = `<dc:subject rdf:resource="#mills"/><dc:description>${'x'.repeat(REACH / 20)}</dc:description>`;
    const records = await readRecords(rdf(CONCEPT, ...ids.flatMap((id) => [cho(id, long), aggregation(id)])));
    expect(records.map(({ core, record }) => [core.subject?.[0].value, record.dataProvider])).toEqual(
      ids.map((id) => ['mills', [`of ${id}`]]),
    );
  });

  it('gives an object up before the document ends', () => {
    const neighbourhood = new Neighbourhood();
    const given = ['a', 'b', 'c'].map((id) => {
      const node = new XmlNode('edm:ProvidedCHO', { 'rdf:about': id }, 1);
      node.content.push('x'.repeat(REACH / 2));
      return [...neighbourhood.add(node)].map(({ own }) => own[0].key);
    });
    expect(given).toEqual([[], [], ['a']]);
  });

  it('loses only the object whose closing tag is missing', async () => {
    const entries = await readEntries(
      rdf(cho('a', TITLE).replace('</edm:ProvidedCHO>', ''), cho('b', TITLE), cho('c', TITLE)),
    );
    expect(entries.map(({ record, rejection }) => record?.localId ?? rejection)).toEqual([
      '<edm:ProvidedCHO> on line 2 is never closed.',
      'b',
      'c',
    ]);
  });

  it.each([undefined, 'dc'])('reads plain Dublin Core descriptions, with the format %s', async (format) => {
    const plain = (id: string) => `<rdf:Description rdf:about="${id}">${TITLE}</rdf:Description>`;
    expect(await readRecords(rdf(plain('a'), plain('b')), { format })).toMatchObject([
      { localId: 'a', format: 'hv-dc' },
      { localId: 'b', format: 'hv-dc' },
    ]);
  });

  it('rejects a vocabulary', async () => {
    const scheme = `<skos:ConceptScheme rdf:about="s">${TITLE}</skos:ConceptScheme>`;
    expect(await readEntries(rdf(scheme, CONCEPT))).toMatchObject([
      { rejection: expect.stringMatching(/^this RDF describes no objects: .* a concept or a vocabulary/) },
    ]);
  });
});
