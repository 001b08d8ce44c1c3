import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { XmlDocument } from 'libxml2-wasm';
import { Store } from 'oxigraph';
import { expect, it } from 'vitest';
import { corpusFile, premisValidator } from '#test/corpus';
import { runEveryCommand } from '#test/every-command';
import { ok, pluck } from '#test/http';
import { sharedVault } from '#test/vault';

/** More objects than one page of an export holds. */
const ROWS = 1100;
const RIGHTS = [
  { value: 'CC BY 4.0', iri: 'https://creativecommons.org/licenses/by/4.0/' },
  { value: 'http://rightsstatements.org/vocab/InC/1.0/' },
  { value: 'Reading room only', qualifier: 'accessRights' },
  { value: 'Ask the museum' },
];

let path = '';
const vault = sharedVault(async (opened) => {
  await runEveryCommand(opened);
  path = await opened.put('=1+1', { rights: RIGHTS });
  await ok(
    opened.admin.post(`${path}/premis/events`, {
      type: 'val',
      dateTime: '2001-01-01',
      outcome: 'warning',
      detail: '@SUM(1)',
    }),
  );
  await opened.import(
    `id,rights\n${Array.from({ length: ROWS }, (_, row) => `${row},CC0`).join('\n')}`,
    'institution=NPG',
  );
  await opened.settled();
});
const exported = async (accept: string, filter = '') =>
  (await vault.admin.get(`/v1/premis/events?${filter}`, { accept })).text;
const totalOf = async (filter = '') => (await ok(vault.admin.get(`/v1/premis/events?${filter}`))).total;
const textsIn = (xml: string, name: string) =>
  XmlDocument.fromString(xml)
    .find(`//p:${name}`, { p: 'http://www.loc.gov/premis/v3' })
    .map(({ content }) => content);
const storeOf = (text: string, format = 'text/turtle') => {
  const store = new Store();
  store.load(text, { format });
  return store;
};
const select = (store: Store, pattern: string) =>
  (
    store.query(
      `prefix premis: <http://www.loc.gov/premis/rdf/v3/> prefix prov: <http://www.w3.org/ns/prov#> select distinct ?x { ${pattern} } order by ?x`,
    ) as Map<string, { value: string }>[]
  ).map((row) => row.get('x')?.value);

it('exports a whole institution as XML, with everything that its events link to', async (context) => {
  const xml = await exported('application/xml', 'institution=npg&limit=1');
  expect(() => premisValidator(context)(xml)).not.toThrow();
  expect(new Set(textsIn(xml, 'eventIdentifierValue')).size).toBe(await totalOf('institution=NPG'));
  expect(textsIn(xml, 'event')).toHaveLength(3 * ROWS + 4);
  expect(textsIn(xml, 'object')).toHaveLength(ROWS + 2);
  expect(textsIn(xml, 'rightsStatement')).toHaveLength(ROWS);

  const everything = await exported('application/xml');
  for (const kind of ['Object', 'Agent']) {
    const present = new Set(textsIn(everything, `${kind.toLowerCase()}IdentifierValue`));
    expect(textsIn(everything, `linking${kind}IdentifierValue`).filter((id) => !present.has(id))).toEqual([]);
  }
});

it('exports an empty selection as a valid document', async (context) => {
  const xml = await exported('application/xml', 'type=printing');
  expect(textsIn(xml, 'event')).toEqual([]);
  expect(() => premisValidator(context)(xml)).not.toThrow();
});

it('exports CSV in which no cell is a formula', async () => {
  const rows = parse<Record<string, string>>(await exported('text/csv'), { columns: true, bom: true });
  expect(new Set(pluck(rows, 'id')).size).toBe(await totalOf());
  expect(rows[0]).toMatchObject({
    dateTime: '2001-01-01T00:00:00Z',
    type: 'validation',
    detail: "'@SUM(1)",
    localId: "'=1+1",
    agentName: 'Administrator',
  });
  expect(rows.flatMap(Object.values).filter((cell) => /^[=+@-]/.test(cell))).toEqual([]);
});

it('makes rights of licences, statements, restrictions and a withdrawal', async (context) => {
  const { rights } = await ok(vault.anyone.get(`${path}/premis`, { accept: 'application/json' }));
  expect(rights).toMatchObject([
    { basis: 'license', iri: RIGHTS[0]?.iri },
    { basis: 'copyright', copyrightStatus: 'copyrighted', iri: RIGHTS[1]?.value },
    { basis: 'institutional policy', text: 'Reading room only' },
    { basis: 'other', text: 'Ask the museum' },
  ]);

  const gone = await vault.put('gone', { rights: RIGHTS });
  await ok(vault.admin.delete(gone));
  const { text } = await vault.admin.get(`${gone}/premis`);
  expect(textsIn(text, 'restriction')).toEqual(['Reading room only', 'Withdrawn from public view']);
  expect(() => premisValidator(context)(text)).not.toThrow();
});

it("gives one object's events, agents and rights as RDF, the same in each syntax", async () => {
  const store = storeOf((await vault.admin.get(`${path}/premis`, { accept: 'text/turtle' })).text);
  expect(
    select(
      store,
      '?e a <http://id.loc.gov/vocabulary/preservation/eventType/val>; prov:endedAtTime ?x; prov:used [a premis:IntellectualEntity]',
    ),
  ).toEqual(['2001-01-01T00:00:00Z']);
  expect(select(store, '?e a premis:Event; ?role [a premis:Agent, ?x]')).toHaveLength(4);
  expect(select(store, '?basis a ?x; premis:governs [a premis:IntellectualEntity]')).toHaveLength(4);
  expect(select(store, '?basis premis:allows [premis:restriction ?x]')).toEqual(['Reading room only']);
  for (const accept of ['application/n-triples', 'application/ld+json', 'application/rdf+xml']) {
    expect(storeOf((await vault.admin.get(`${path}/premis`, { accept })).text, accept).size).toBe(store.size);
  }
});

it('uses only terms of the PREMIS 3 ontology, within their domains and ranges', async (context) => {
  const ontology = readFileSync(corpusFile(context, 'ontologies/premis3.owl'), 'utf8');
  const store = storeOf(await exported('text/turtle'));
  expect(select(store, '?x a premis:Event')).toHaveLength(await totalOf());
  const terms = select(store, '{ [] ?x [] } union { [] a ?x } filter (strstarts(str(?x), str(premis:)))');
  expect(terms.length).toBeGreaterThan(25);
  expect(terms.filter((term) => !ontology.includes(`rdf:about="${term}"`))).toEqual([]);

  store.load(ontology, { format: 'application/rdf+xml' });
  const rdfs = (name: string) => `<http://www.w3.org/2000/01/rdf-schema#${name}>`;
  const list = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#';
  const orMember = `(<http://www.w3.org/2002/07/owl#unionOf>/${list}rest>*/${list}first>)?`;
  for (const [side, triple] of [
    ['domain', '?node ?x []'],
    ['range', '[] ?x ?node'],
  ] as const) {
    const fitting = select(
      store,
      `{ select distinct ?x ?type { ?x ${rdfs(side)} [] . ${triple}. ?node a ?type } } ?x ${rdfs(side)}/${orMember} ?class. ?type ${rdfs('subClassOf')}* ?class`,
    );
    const used = select(store, `?x ${rdfs(side)} [] . ${triple}. ?node a []`);
    expect(used.length).toBeGreaterThan(4);
    expect(fitting, side).toEqual(used);
  }
});

it('refuses to export from a view that lags, rather than leave events out', async () => {
  await vault.restart({ patienceMs: 50 });
  await ok(vault.admin.post('/v1/projections/premis/pause'));
  await vault.put('unseen');
  expect((await vault.admin.get('/v1/premis/events', { accept: 'text/csv' })).body).toMatchObject({
    code: 'view-behind',
  });
});
