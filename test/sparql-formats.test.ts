import { parse as parseCsv } from 'csv-parse/sync';
import { Store } from 'oxigraph';
import { parseXmlDocument } from 'slimdom';
import { describe, expect, it } from 'vitest';
import { RDF_MEDIA_TYPES } from '#libs/rdf';
import { rowsOf, sparql } from '#test/sparql-client';
import { sharedVault } from '#test/vault';

const MOST = 40;
const XSD = 'http://www.w3.org/2001/XMLSchema#';
const AWKWARD = '=1+1, "a" <b>&\\\t\r\nż𝔷';
const [JSON_RESULTS, XML_RESULTS] = ['application/sparql-results+json', 'application/sparql-results+xml'];
const TSV = 'text/tab-separated-values';

let object = '';
const vault = sharedVault(
  async ({ put, settled }) => {
    const path = await put('one', { title: [{ value: AWKWARD, lang: 'pl' }] });
    object = `https://vault.example/id/object/${path.split('/').at(-1)}`;
    await settled();
  },
  { baseUrl: 'https://vault.example', sparql: { deadlineMs: 300_000, mostResults: MOST } },
);

const ask = (query: string, accept?: string, parameters?: string) => sparql(vault.anyone, query, accept, parameters);
const numbers = (count: number) => `VALUES ?n { ${Array.from({ length: count }, (_, n) => n).join(' ')} }`;

/** Read by an independent, strict parser. */
async function graphOf(query: string, format: string) {
  const answer = await ask(query, format);
  expect(answer.headers.get('content-type')).toBe(`${format}; charset=utf-8`);
  const store = new Store();
  store.load(answer.text, { format });
  return { ...answer, store, triples: store.match() };
}

describe('solutions', () => {
  const query = `SELECT ?object ?title ?none ?number ?plain {
    ?object crm:P102_has_title/rdfs:label ?title BIND(-5 AS ?number) BIND("" AS ?plain) }`;

  it('as JSON', async () => {
    expect(JSON.parse((await ask(query, JSON_RESULTS)).text)).toEqual({
      head: { vars: ['object', 'title', 'none', 'number', 'plain'] },
      results: {
        bindings: [
          {
            object: { type: 'uri', value: object },
            title: { type: 'literal', value: AWKWARD, 'xml:lang': 'pl' },
            number: { type: 'literal', value: '-5', datatype: `${XSD}integer` },
            plain: { type: 'literal', value: '' },
          },
        ],
      },
    });
  });

  it('as XML', async () => {
    const document = parseXmlDocument((await ask(query, XML_RESULTS)).text);
    const all = (name: string) => document.getElementsByTagNameNS('http://www.w3.org/2005/sparql-results#', name);
    expect(all('variable')).toHaveLength(5);
    expect(
      all('binding').map((binding) => {
        const term = binding.firstElementChild;
        return [binding.getAttribute('name'), term?.localName, term?.textContent, term?.attributes[0]?.value];
      }),
    ).toEqual([
      ['object', 'uri', object, undefined],
      ['title', 'literal', AWKWARD, 'pl'],
      ['number', 'literal', '-5', `${XSD}integer`],
      ['plain', 'literal', '', undefined],
    ]);
  });

  it('as CSV with exact values, or made safe for a spreadsheet', async () => {
    expect(parseCsv((await ask(query, 'text/csv')).text)).toEqual([
      ['object', 'title', 'none', 'number', 'plain'],
      [object, AWKWARD, '', '-5', ''],
    ]);
    const { text } = await ask(query, 'text/html', 'spreadsheet=true');
    expect(text[0]).toBe('\uFEFF');
    expect(parseCsv(text, { bom: true })[1]).toEqual([object, `'${AWKWARD}`, '', '-5', '']);
  });

  it('as TSV', async () => {
    expect((await ask(query, TSV)).text.split('\n').map((line) => line.split('\t'))).toEqual([
      ['?object', '?title', '?none', '?number', '?plain'],
      [`<${object}>`, String.raw`"=1+1, \"a\" <b>&\\\t\r\nż𝔷"@pl`, '', `"-5"^^<${XSD}integer>`, '""'],
      [''],
    ]);
  });

  it('labels a blank node in a way that any syntax takes', async () => {
    expect((await ask('SELECT (BNODE("a b") AS ?node) {}', TSV)).text).toMatch(/^\?node\n_:\w+\n$/);
  });

  it.each([
    [JSON_RESULTS, '"boolean":true'],
    [XML_RESULTS, '<boolean>true</boolean>'],
    ['text/csv', 'true'],
    [TSV, 'true'],
  ])('answers ASK as %s', async (type, yes) => {
    expect((await ask('ASK { ?s ?p ?o }', type)).text).toContain(yes);
    expect((await ask('ASK { ?s ?s ?s }', type)).text).toContain(yes.replace('true', 'false'));
  });

  it('chooses by weight among the types that suit the form', async () => {
    const accept = 'application/n-triples, text/csv;q=0.5, text/tab-separated-values;q=0.9';
    expect((await ask('ASK {}', accept)).headers.get('content-type')).toContain(TSV);
    expect((await ask('DESCRIBE <a:b>', accept)).headers.get('content-type')).toContain('n-triples');
  });
});

describe.each(RDF_MEDIA_TYPES)('graphs as %s', (format) => {
  it('has new blank nodes for each solution, and each triple once', async () => {
    const { store, triples } = await graphOf(
      `CONSTRUCT { ?object crm:P3_has_note _:n . _:n rdfs:label ?title ; rdf:value ?n . ?object a <schema:odd> }
       { ?object crm:P102_has_title/rdfs:label ?title ${numbers(2)} }`,
      format,
    );
    expect(triples).toHaveLength(7);
    expect(triples.map(({ object: { value } }) => value)).toEqual(expect.arrayContaining([AWKWARD, 'schema:odd']));
    const notes = store.query('SELECT DISTINCT ?n { ?s ?p ?n FILTER isBlank(?n) ?n ?q ?v FILTER isNumeric(?v) }');
    expect(notes).toHaveLength(2);
  });

  it('leaves out what is not RDF', async () => {
    const { triples } = await graphOf(
      `CONSTRUCT { ?text rdf:value 1 . <a:s> ?text 2 . <a:s> rdf:value ?none, ?iri, ?tagged, 3 }
       { BIND("x" AS ?text) BIND(IRI("a:b> <c") AS ?iri) BIND(STRLANG("x", "not a tag") AS ?tagged) }`,
      format,
    );
    expect(triples.map(({ object: { value } }) => value)).toEqual(['3']);
  });

  it('says when it is cut', async () => {
    const { triples, headers, text } = await graphOf(`CONSTRUCT { [] rdf:value ?n, "x" } { ${numbers(21)} }`, format);
    expect([triples.length, headers.get('sparql-truncated')]).toEqual([MOST, String(MOST)]);
    expect(text.includes('Truncated')).toBe(format !== 'application/ld+json');
  });
});

it('describes a resource by its own triples, whether it is named or found', async () => {
  const [[count] = []] = await rowsOf(vault.anyone, `SELECT (COUNT(*) AS ?n) { <${object}> ?p ?o }`);
  for (const query of [`DESCRIBE <${object}>`, 'DESCRIBE ?s ?none <a:b> { ?s crm:P102_has_title [] } LIMIT 1']) {
    const { triples } = await graphOf(query, 'text/turtle');
    expect(triples).toHaveLength(Number(count));
    expect(new Set(triples.map(({ subject }) => subject.value))).toEqual(new Set([object]));
  }
});

it.each([
  ['SELECT ("a\\b" AS ?text) {}', XML_RESULTS, 'U+0008'],
  ['CONSTRUCT { <a:s> rdf:value "a\\f" } {}', 'application/rdf+xml', 'U+000C'],
  ['CONSTRUCT { <a:s> <https://example.org/1> 1 } {}', 'application/rdf+xml', 'as a predicate'],
])('refuses to write %s as %s, which would change it', async (query, type, cause) => {
  expect((await ask(query, type)).body).toMatchObject({ status: 406, detail: expect.stringContaining(cause) });
  expect((await ask(query)).status).toBe(200);
});

// Limit: Solutions or triples
describe.each(['', 'FILTER(SHA1(STR(?n)) != "")'])('the result limit, with "%s"', (extra) => {
  const select = (count: number, modifiers = '') => `SELECT ?n { ${numbers(count)} ${extra} } ORDER BY ?n ${modifiers}`;

  it('is reported in a header that a page may read, and in the body where there is room', async () => {
    const cut = async (type: string) => {
      const { headers, text } = await ask(select(MOST + 1, 'LIMIT 1000'), type);
      expect(headers.get('sparql-truncated')).toBe(String(MOST));
      expect(headers.get('access-control-expose-headers')).toContain('SPARQL-Truncated');
      return text;
    };
    expect(JSON.parse(await cut(JSON_RESULTS))).toMatchObject({ truncated: MOST });
    expect(parseXmlDocument(await cut(XML_RESULTS)).lastChild?.textContent).toContain('Truncated');
    for (const type of ['text/csv', TSV]) expect((await cut(type)).trim().split('\n')).toHaveLength(MOST + 1);
  });

  it.each([
    [MOST, '', MOST],
    [100, `LIMIT ${MOST}`, MOST],
    [100, 'LIMIT 3', 3],
    [100, 'LIMIT 0', 0],
    [100, 'OFFSET 70', 30],
  ])('is no cut for %i solutions with "%s"', async (count, modifiers, expected) => {
    const { headers, body } = await ask(select(count, modifiers), 'application/json');
    expect([headers.get('sparql-truncated'), body.truncated]).toEqual([null, undefined]);
    expect(body.results.bindings).toHaveLength(expected);
  });

  it('counts triples, however many solutions make them', async () => {
    const query = `CONSTRUCT { <a:s> rdf:value ?isLast } { ${numbers(100)} BIND(?n = 99 AS ?isLast) ${extra} }`;
    const { triples, headers } = await graphOf(query, 'text/turtle');
    expect([triples.length, headers.get('sparql-truncated')]).toEqual([2, null]);
  });
});
