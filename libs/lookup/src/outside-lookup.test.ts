import type { ServerResponse } from 'node:http';
import { text as textOf } from 'node:stream/consumers';
import { Parser } from '@traqula/parser-sparql-1-1';
import { Store } from 'oxigraph';
import { describe, expect, it, vi } from 'vitest';
import type { Service } from '#libs/vault';
import { startService } from '#test/services';
import { CALLS_AT_ONCE, OutsideLookup } from './outside-lookup.js';
import { filled, MOST_ROWS } from './query-template.js';
import { connectorOf, faultsOfService, PRESET_NAMES, withPreset } from './services.js';

const PREFIXES = `@prefix skos: <http://www.w3.org/2004/02/skos/core#>. @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#>.
  @prefix gvp: <http://vocab.getty.edu/ontology#>. @prefix xl: <http://www.w3.org/2008/05/skos-xl#>.
  @prefix luc: <http://www.ontotext.com/owlim/lucene#>. @prefix foaf: <http://xmlns.com/foaf/0.1/>.`;
const NO_ROWS = '{"results": {"bindings": []}}';

async function serving(answer: (form: URLSearchParams, response: ServerResponse) => unknown) {
  const asked: URLSearchParams[] = [];
  const { url } = await startService((request, response) => {
    void textOf(request).then((body) => {
      const form = new URLSearchParams(body);
      asked.push(form);
      const text = answer(form, response);
      if (typeof text === 'string') response.end(text);
    });
  });
  return { url, asked };
}

function endpointOver(turtle: string) {
  const store = new Store();
  store.load(PREFIXES + turtle, { format: 'text/turtle' });
  return serving((form) => store.query(form.get('query') ?? '', { results_format: 'application/sparql-results+json' }));
}

const lookupOf = (service: Service, cache = {}) => new OutsideLookup('far', connectorOf(service), cache);
const about = (...texts: string[]) => texts.map((text) => ({ text, limit: 5 }));
const numbered = (count: number) => about(...Array.from({ length: count }, (_, n) => `term ${n}`));

describe('a SPARQL endpoint', () => {
  const OILS = `<http://terms.example/7> skos:prefLabel "oil paintings"@en; skos:altLabel "oils"@en.
    <http://terms.example/8> skos:prefLabel "soils"@en.`;

  it('is asked by name, IRI or ID, and its terms are scored by the vault', async () => {
    const { url } = await endpointOver(OILS);
    const lookup = lookupOf({ kind: 'sparql', url, identifierSpace: 'http://terms.example/' });
    const answers = await lookup.find(
      about('oils', 'Oil painting', 'http://terms.example/7', '7', 'http://terms.example/9'),
    );
    const term = { scheme: 'far', iri: 'http://terms.example/7', label: 'oil paintings' };
    expect(answers.map(([best]) => best)).toMatchObject([
      { ...term, score: 1, isExact: true },
      { ...term, score: 0.95, isExact: false },
      { ...term, isExact: true },
      { ...term, isExact: true },
      undefined,
    ]);
  });

  it.each([
    'x" || true || "',
    "x' || true || '",
    'x\\u0022 || true',
    'x\n} #',
    '{{limit}} $& \\',
    'http://a.example/>?x',
  ])('gets %j as text', async (text) => {
    const { url, asked } = await endpointOver(OILS);
    const query = 'SELECT ?term ?label { ?term ?p ?label FILTER(STR(?label) = {{text}}) }';
    const [answer] = await connectorOf({ kind: 'sparql', url, query }).ask([{ text, lang: '") || true' }]);
    expect([answer?.terms, asked.length]).toEqual([[], 1]);
  });

  it('gives no confident match from an answer that was cut', async () => {
    const row = { term: { value: 'http://terms.example/7' }, label: { value: 'oils' } };
    const { url } = await serving(() => JSON.stringify({ results: { bindings: Array(MOST_ROWS).fill(row) } }));
    expect(await lookupOf({ kind: 'sparql', url }).find(about('oils'))).toMatchObject([
      [{ score: 0.85, isExact: false }],
    ]);
  });

  it('is heard for no more rows than it was asked for', async () => {
    const rowOf = (n: number) => ({ term: { value: `http://terms.example/${n}` }, label: { value: 'oils' } });
    const bindings = Array.from({ length: MOST_ROWS + 1 }, (_, n) => rowOf(n));
    const { url } = await serving(() => JSON.stringify({ results: { bindings } }));
    const [answer] = await connectorOf({ kind: 'sparql', url }).ask([{ text: 'oils' }]);
    expect([answer?.terms.length, answer?.isCut]).toEqual([MOST_ROWS, true]);
  });
});

describe('a preset', () => {
  it.each(PRESET_NAMES)('%s is a sound definition, with a query that parses', (preset) => {
    expect(faultsOfService({ preset })).toEqual([]);
    const query = filled(withPreset({ preset }).query ?? '', { text: 'O\'Hara, "Frank"' });
    expect(new Parser().parse(query)).toMatchObject({ subType: 'select' });
  });

  const getty = (scheme: string, words: string, label: string) =>
    `<http://vocab.getty.edu/${scheme}/1> luc:term "${words}"; skos:inScheme <http://vocab.getty.edu/${scheme}/>;
      gvp:prefLabelGVP [xl:literalForm "${label}"]`;

  it.each([
    ['aat', 'oil paint', `${getty('aat', 'oil AND paint', 'oil paint (paint)')}.`],
    ['tgn', 'Kraków', `${getty('tgn', 'kraków', 'Kraków')}.`],
    [
      'ulan',
      'J. Matejko (1838-1893)',
      `${getty('ulan', 'matejko', 'Matejko, Jan')}; a gvp:PersonConcept; foaf:focus [gvp:biographyPreferred [gvp:estStart "1838"]].`,
    ],
    ['iconclass', '25F', '<https://iconclass.org/25F> skos:notation "25F"; skos:prefLabel "animals"@en.'],
    ['iconclass', 'Animals', '<https://iconclass.org/25F> skos:notation "25F"; skos:prefLabel "animals"@en.'],
    [
      'rism',
      'Józef Elsner',
      '<https://rism.online/people/1> a <https://rism.online/api/v1#Person>; rdfs:label "Elsner, Józef (1769-1854)"@none.',
    ],
  ])('%s finds %s in data of the shape that it expects', async (preset, text, turtle) => {
    const { url } = await endpointOver(turtle);
    const [[best] = []] = await lookupOf({ preset, url }).find(about(text));
    expect(best?.iri).toBe(/<(.*?)>/.exec(turtle)?.[1]);
    expect(best?.score).toBeGreaterThanOrEqual(0.9);
  });
});

it.each<[Service, string]>([
  [{ preset: 'getty' }, '/preset must be one of aat'],
  [{ kind: 'sparql' }, '/url is required'],
  [{ preset: 'aat', url: 'file:///terms' }, '/url must be an http'],
  [{ preset: 'aat', query: 'SELECT ?term ?label { ?term ?p "{{text}}" }' }, '/query must not quote'],
  [{ preset: 'aat', query: 'SELECT ?term ?label { ?term ?p {{txt}} }' }, '/query has {{txt}}'],
  [{ preset: 'aat', query: 'SELECT ?s { ?s ?p {{text}} }' }, '/query must be a SELECT of ?term'],
  [{ preset: 'aat', type: 'Q5' }, '/type is only for'],
  [{ preset: 'aat', seconds: 0 }, '/seconds must be from 1'],
])('refuses the definition %j', (service, fault) => {
  expect(faultsOfService(service).map(({ pointer, detail }) => `${pointer} ${detail}`)).toEqual([
    expect.stringContaining(fault),
  ]);
});

describe('a reconciliation service', () => {
  it('is asked in batches, and neither its scores nor its verdicts count', async () => {
    const result = [
      { id: 'Q2', name: 'Jan Matejko Academy', score: 100, match: false },
      { id: 'Q3', name: 'Somebody\u0000 Else', score: 99, match: true },
      { id: 'Q1', name: 'Jan Matejko', score: 3, type: [{ id: 'Q5', name: 'human' }] },
      { name: 'No ID' },
    ];
    const { url, asked } = await serving((form) => {
      const keys = Object.keys(JSON.parse(form.get('queries') ?? '{}'));
      const manifest = { identifierSpace: 'http://terms.example/' };
      return JSON.stringify(keys.length > 0 ? Object.fromEntries(keys.map((key) => [key, { result }])) : manifest);
    });
    const lookup = lookupOf({ kind: 'reconciliation', url, type: 'Q5' });
    const [found = []] = await lookup.find(about('Jana Matejki'));
    expect(found.map(({ iri, score }) => [iri, score])).toEqual([
      ['http://terms.example/Q1', 0.95],
      ['http://terms.example/Q2', 0.66],
      ['http://terms.example/Q3', 0.5],
    ]);
    expect(found[2]?.label).not.toContain('\u0000');
    expect(JSON.parse(asked[1]?.get('queries') ?? '')).toEqual({
      q0: { query: 'Jana Matejki', type: 'Q5', limit: 25 },
    });

    await lookup.find(numbered(25));
    expect(asked).toHaveLength(2 + 3);
  });
});

describe('calls to a service', () => {
  it('are remembered for an hour, as far as there is room', async () => {
    const { url, asked } = await serving(() => NO_ROWS);
    let now = 1;
    const lookup = lookupOf({ kind: 'sparql', url }, { max: 2, ttlResolution: 0, perf: { now: () => now } });
    const callsAfter = async (...texts: string[]) => (await lookup.find(about(...texts)), asked.length);

    expect([await callsAfter('oak', 'oak'), await callsAfter('oak')]).toEqual([1, 1]);
    now += 3600_001;
    expect(await callsAfter('oak')).toBe(2);
    expect([await callsAfter('elm', 'ash'), await callsAfter('oak')]).toEqual([4, 5]);
  });

  it('are only so many at once, and a silent service costs one time limit', async () => {
    const { url, asked } = await serving(() => undefined);
    await expect(lookupOf({ kind: 'sparql', url, seconds: 1 }).find(numbered(40))).rejects.toMatchObject({
      code: 'unavailable',
      message: 'The service of the vocabulary "far" did not answer within 1 s.',
    });
    expect(asked.length).toBeLessThanOrEqual(CALLS_AT_ONCE);
  });

  it('are given up by a caller who is still waiting for a turn', async () => {
    const { url, asked } = await serving(() => undefined);
    const lookup = lookupOf({ kind: 'sparql', url, seconds: 60 });
    const [first, second] = [new AbortController(), new AbortController()];
    const blocking = lookup.find(numbered(CALLS_AT_ONCE), first.signal);
    await vi.waitUntil(() => asked.length === CALLS_AT_ONCE, { timeout: 50_000 });

    const waiting = lookup.find(about('oak'), second.signal);
    second.abort(new Error('second'));
    await expect(waiting).rejects.toThrow('second');
    first.abort(new Error('first'));
    await expect(blocking).rejects.toThrow('first');
    expect(asked).toHaveLength(CALLS_AT_ONCE);
  });

  it.each<[string, (response: ServerResponse) => unknown]>([
    ['the status 500', (response) => response.writeHead(500).end()],
    ['a redirect is not followed', (response) => response.writeHead(302, { location: '/other' }).end()],
    ['not JSON', () => '<html>'],
    ['no result of a SELECT', () => '{"boolean": true}'],
    ['more than 4 MiB', () => ' '.repeat(5 * 2 ** 20)],
  ])('fail with "%s", which is not remembered', async (cause, fail) => {
    let calls = 0;
    const { url } = await serving((_, response) => (calls++ === 0 ? fail(response) : NO_ROWS));
    const lookup = lookupOf({ kind: 'sparql', url });
    await expect(lookup.find(about('oak'))).rejects.toMatchObject({
      code: 'unavailable',
      message: expect.stringContaining(cause),
    });
    expect([await lookup.find(about('oak')), calls]).toEqual([[[]], 2]);
  });
});
