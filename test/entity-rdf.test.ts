import { namedNode, Store } from 'oxigraph';
import { afterAll, expect, it } from 'vitest';
import { PREFIXES, RDF_MEDIA_TYPES } from '#libs/rdf';
import { entityIdOf } from '#libs/vault';
import { startGraphStore } from '#test/graph-store';
import { ok } from '#test/http';
import { askOai, identifierOf, oaiValidator } from '#test/oai';
import { rowsOf } from '#test/sparql-client';
import { sharedVault } from '#test/vault';
import { contentsOf } from '#test/views';
import { fullDescription } from './crm/synthetic.js';

const BASE = 'https://vault.test/heritage';
const DECLARATIONS = Object.entries(PREFIXES)
  .map(([name, iri]) => `prefix ${name}: <${iri}>`)
  .join(' ');
const QUADS = { accept: 'application/n-quads' };
const SUBJECTS = `${BASE}/id/concept-scheme/sea%3Atopics`;
/** More than a page of them. */
const SHIPS = Array.from({ length: 104 }, (_, n) => `ship ${n}`);

const outside = await startGraphStore((step) => afterAll(step));
const vault = sharedVault(
  async ({ admin }) => {
    await ok(admin.put('/v1/vocabularies/people', { title: 'Painters' }));
    await ok(admin.put('/v1/vocabularies/Sea:Topics', { title: 'The sea', institution: 'MNK' }));
  },
  { baseUrl: BASE, graphStore: outside.address },
);

const iriOf = (id: string) => `${BASE}/id/entity/${id}`;
const objectIriOf = (path: string) => path.replace('/v1/objects', `${BASE}/id/object`);
const follow = (iri: string, headers?: Record<string, string>) => vault.anyone.get(iri.slice(BASE.length), headers);

async function put(main: string, description: object = {}, scheme = 'people'): Promise<string> {
  const given = { class: 'person', names: [{ main, rules: 'RDA', preferred: true, lang: 'en' }], ...description };
  return (
    await ok(vault.admin.put(`/v1/vocabularies/${scheme}/entities/${encodeURIComponent(main)}`, { description: given }))
  ).id;
}

const match = (path: string, field: string, text: string, entity: string) =>
  ok(vault.admin.post(`${path}/matches`, { field, text, entity }));
const merge = (id: string, into: string) => ok(vault.admin.post(`/v1/entities/${id}/merge`, { into }));

async function select(pattern: string) {
  await vault.settled();
  return (await rowsOf(vault.anyone, `${DECLARATIONS} select distinct ?x { ${pattern} }`)).flat().map(String).sort();
}

function storeOf(text: string, format = 'text/turtle') {
  const store = new Store();
  store.load(text, { format });
  return store;
}

function valuesIn(text: string, pattern: string, format?: string) {
  const rows = storeOf(text, format).query(`${DECLARATIONS} select ?x { ${pattern} }`, {
    use_default_graph_as_union: true,
  });
  return (rows as Map<string, { value: string }>[]).map((row) => String(row.get('x')?.value)).sort();
}

async function redirectOf(path: string) {
  const { status, headers } = await fetch(vault.url() + path, { redirect: 'manual' });
  return [status, headers.get('location')];
}

it('finds the works of two museums by one painter, also after mergers', async () => {
  const [painter, double, last] = [await put('Matejko'), await put('Mateyko'), await put('Jan Alojzy Matejko')];
  const first = await vault.put('1', { type: 'painting', creator: 'Matejko, Jan' });
  const second = await vault.put('2', { type: 'drawing', creator: 'Jan Matejko (1838-1893)' }, 'TATE');
  const worksOf = (id: string) => select(`?x crm:P108i_was_produced_by/crm:P14_carried_out_by <${iriOf(id)}>`);
  const works = [first, second].map(objectIriOf).sort();
  expect(await worksOf(painter)).toEqual([]);

  await match(first, 'creator', 'Matejko, Jan', painter);
  const { id: matchId } = await match(second, 'creator', 'Jan Matejko (1838-1893)', painter);
  expect(await worksOf(painter)).toEqual(works);
  await merge(painter, double);
  expect([await worksOf(painter), await worksOf(double)]).toEqual([[], works]);
  await merge(double, last);
  expect(await worksOf(last)).toEqual(works);
  expect(await select(`?x owl:sameAs <${iriOf(last)}>`)).toEqual([painter, double].map(iriOf).sort());
  expect(await select(`[] crm:P141_assigned <${iriOf(last)}>; rdfs:label ?x`)).toEqual([
    'Jan Matejko (1838-1893)',
    'Matejko, Jan',
  ]);

  expect(await redirectOf(`/id/entity/${painter}?format=html`)).toEqual([301, `${iriOf(last)}?format=html`]);
  expect(await redirectOf(`/v1/entities/${painter}/rdf?as=foaf`)).toEqual([
    301,
    `${BASE}/v1/entities/${last}/rdf?as=foaf`,
  ]);
  const { text: survivor } = await follow(iriOf(last));
  expect(valuesIn(survivor, `?x dcterms:references <${iriOf(last)}>`)).toEqual(works);
  expect(
    valuesIn(survivor, `<${iriOf(last)}> crm:P1_is_identified_by [ a crm:E41_Appellation; rdfs:label ?x ]`),
  ).toEqual(['Jan Alojzy Matejko', 'Matejko', 'Mateyko']);
  expect((await follow(objectIriOf(first), { accept: 'text/html' })).text).toContain(
    `<a href="${iriOf(last)}"><span lang="en">Jan Alojzy Matejko</span></a>`,
  );
  expect(valuesIn((await follow(objectIriOf(first))).text, `<${iriOf(last)}> ?x []`)).toEqual([]);

  await ok(vault.admin.post(`/v1/entities/${double}/restore`, {}));
  expect([await worksOf(last), await worksOf(double)]).toEqual([[], works]);
  await ok(vault.admin.delete(`${second}/matches/${matchId}?reason=Wrong`));
  expect(await worksOf(double)).toEqual([objectIriOf(first)]);
});

it("follows an entity that a value names by IRI as it appears and changes its class, and is not misled by an object's ID", async () => {
  const iri = iriOf(entityIdOf('people', 'Late'));
  const path = await vault.put('3', { type: 'painting', creator: { value: 'L.', iri } });
  const self = iriOf(String(path.split('/').at(-1)));
  await vault.put('3', { type: 'painting', creator: { value: 'L.', iri }, subject: { value: 'Itself', iri: self } });
  const makers = () => select(`<${objectIriOf(path)}> crm:P108i_was_produced_by/crm:P14_carried_out_by/rdfs:label ?x`);
  expect(await makers()).toEqual(['L.']);
  await put('Late');
  expect(await makers()).toEqual(['Late']);
  await put('Late', { class: 'place' });
  expect([await makers(), await select(`?x dcterms:references <${iri}>`)]).toEqual([['L.'], [objectIriOf(path)]]);
});

it('gives EDM the IRI beside the text', async (context) => {
  const [ewa, adam] = [await put('Ewa'), await put('Adam')];
  const path = await vault.put('4', { creator: 'Lis, E.', contributor: { value: 'A.', iri: iriOf(adam) } });
  await match(path, 'creator', 'Lis, E.', ewa);
  const { texts, xml } = await askOai(
    vault.anyone,
    `verb=GetRecord&metadataPrefix=edm&identifier=${identifierOf(path)}`,
  );
  expect(texts('//dc:creator/text() | //dc:creator/@rdf:resource')).toEqual(['Lis, E.', iriOf(ewa)]);
  expect(texts('//dc:contributor/text() | //dc:contributor/@rdf:resource')).toEqual(['A.', iriOf(adam)]);
  expect(texts('//edm:Agent')).toEqual([]);
  oaiValidator(context, 'edm')(xml);
});

it('answers for every IRI that an entity mints, and never with a private note', async () => {
  const [city, wife] = [await put('Kraków', { class: 'place' }), await put('Teodora')];
  const { coordinates: _, ...description } = fullDescription([city, wife]);
  const id = await put('Full', description);
  await ok(vault.admin.put(`/v1/entities/${id}/links/spouseOf/${wife}`, { period: { value: '1864-1893' } }));
  await vault.settled();

  const minted = storeOf((await follow(iriOf(id), QUADS)).text, QUADS.accept)
    .match()
    .flatMap(({ subject, predicate, object, graph }) => [subject, predicate, object, graph])
    .flatMap(({ value }) => (value.startsWith(BASE) ? value.replace(/#.*/, '') : []));
  expect(minted).toEqual(
    expect.arrayContaining([
      `${iriOf(id)}/description`,
      `${BASE}/id/concept-scheme/people`,
      `${BASE}/id/property/hv-links/spouseOf`,
    ]),
  );
  const exports = ['crm', 'foaf'].map((as) => `${BASE}/v1/entities/${id}/rdf?as=${as}`);
  for (const iri of new Set([...minted, ...exports, `${iriOf(id)}?format=html`, `${BASE}/dumps/all.nq`])) {
    const { status, text } = await vault.admin.get(iri.slice(BASE.length));
    expect([status, text.includes('Secret')], iri).toEqual([200, false]);
  }

  const { text } = await vault.anyone.get(`/v1/entities/${wife}/rdf?as=crm`);
  const relation = `<${iriOf(wife)}> crm:P140i_was_attributed_by [ crm:P141_assigned <${iriOf(id)}>; crm:P4_has_time-span/rdfs:label ?x ]`;
  expect([valuesIn(text, relation), valuesIn(text, '?x a foaf:Person')]).toEqual([['1864-1893'], []]);
  const foaf = (await vault.anyone.get(`/v1/entities/${id}/rdf?as=foaf`)).text;
  expect([valuesIn(foaf, '[] a ?x'), valuesIn(foaf, '[] foaf:name ?x')]).toEqual([
    [`${PREFIXES.foaf}Person`],
    ['M, S'],
  ]);
});

it('says why it has no such RDF', async () => {
  const id = await put('Plain');
  const paths = [
    `/v1/entities/${id}/rdf?as=skos`,
    `/v1/entities/${id}/rdf?as=marc`,
    `/id/entity/${entityIdOf('people', 'none')}`,
    '/id/concept-scheme/none',
    '/v1/vocabularies/none/rdf',
    '/dumps/vocabulary/none.nq',
  ];
  const answers = await Promise.all(paths.map((path) => vault.anyone.get(path)));
  expect(answers.map(({ body }) => body.code)).toEqual([
    ...Array(2).fill('invalid-parameter'),
    ...Array(4).fill('not-found'),
  ]);
  expect(answers[0]?.body.detail).toContain('SKOS describes only the class "concept"');
});

it('exports a vocabulary as SKOS in every syntax, and as a dump', async () => {
  const concept = (main: string, rest = {}) => put(main, { class: 'concept', ...rest }, 'Sea:Topics');
  const names = [
    { main: 'Vessels', rules: 'RDA', preferred: true },
    { main: 'Vesels', rules: 'RDA', hidden: true },
  ];
  const top = await concept('top', { names });
  const ships = await Promise.all(SHIPS.map((ship) => concept(ship)));
  await Promise.all(ships.map((id) => ok(vault.admin.put(`/v1/entities/${id}/links/broader/${top}`, {}))));

  for (const accept of RDF_MEDIA_TYPES) {
    const { text, headers } = await vault.anyone.get('/v1/vocabularies/sea:topics/rdf', { accept });
    const pattern = `<${SUBJECTS}> a skos:ConceptScheme; dcterms:title "The sea"; skos:hasTopConcept ?top.
      ?top skos:prefLabel "Vessels"; skos:hiddenLabel "Vesels"; skos:narrower [ skos:broader ?top; skos:inScheme <${SUBJECTS}>; skos:prefLabel ?x ]`;
    expect(headers.get('content-type')).toContain(accept);
    expect(valuesIn(text, pattern, accept), accept).toEqual(SHIPS.toSorted());
    expect(text).not.toContain('P127');
  }
  const crm = (await vault.anyone.get('/v1/vocabularies/sea:topics/rdf?as=crm')).text;
  expect(valuesIn(crm, '[] crm:P127_has_broader_term []; crm:P48_has_preferred_identifier/rdfs:label ?x')).toEqual(
    SHIPS.toSorted(),
  );
  expect(valuesIn((await vault.anyone.get(`/v1/entities/${top}/rdf?as=skos`)).text, '[] skos:narrower ?x')).toEqual(
    ships.map(iriOf).sort(),
  );
  expect((await follow(iriOf(top), { accept: 'text/html' })).text).not.toContain('Vesels');
  expect(
    valuesIn(
      (await vault.anyone.get('/id/concept-scheme/Sea:Topics')).text,
      `<${SUBJECTS}> dcterms:title|skos:hasTopConcept ?x`,
    ),
  ).toEqual(['The sea', iriOf(top)]);

  const { text: catalogue } = await vault.anyone.get('/dumps');
  const dataset = `[] dcat:landingPage <${SUBJECTS}>;`;
  expect(valuesIn(catalogue, `${dataset} dcterms:modified ?x`).map((time) => Date.parse(time))).toEqual([
    Math.max(...(await vault.events()).map(({ time }) => new Date(time).getTime())),
  ]);
  const [file = ''] = valuesIn(catalogue, `${dataset} dcat:distribution/dcat:downloadURL ?x`);
  for (const url of [file, `${BASE}/dumps/vocabularies.nq`, `${BASE}/dumps/all.nq`])
    expect(
      valuesIn((await follow(url)).text, `graph ?x { [] skos:inScheme <${SUBJECTS}> }`, QUADS.accept),
      url,
    ).toEqual([top, ...ships].map((id) => `${iriOf(id)}/description`).sort());
});

it('keeps a format apart from a vocabulary of the same name', async () => {
  await vault.addFormat('twin', { properties: { size: { type: 'string' } } });
  await ok(vault.admin.put('/v1/vocabularies/TWIN', {}));
  const classesOf = async (path: string) => valuesIn((await vault.anyone.get(path)).text, `<${BASE}${path}> a ?x`);
  expect(await classesOf('/id/vocabulary/twin')).toEqual([`${PREFIXES.owl}Ontology`]);
  expect(await classesOf('/id/concept-scheme/twin')).toEqual([`${PREFIXES.skos}ConceptScheme`]);
});

it('has sent the graph store the same graphs, and replays to the same rows', async () => {
  const rows = async () =>
    Object.fromEntries(
      Object.entries(await contentsOf(vault)).filter(([table]) => /^(rdf|graph_store|oai)\./.test(table)),
    );
  const live = await rows();
  const held = new Store();
  for (const [name, body] of outside.graphs) held.load(body, { format: 'text/turtle', to_graph_name: namedNode(name) });
  const linesOf = (store: Store) => store.match().map(String).sort();
  expect(linesOf(held)).toEqual(linesOf(storeOf((await vault.anyone.get('/dumps/all.nq')).text, QUADS.accept)));
  expect(live['rdf._parked']).toEqual([]);

  await vault.replay();
  expect(await rows()).toEqual(live);
});
