import { hash } from 'node:crypto';
import { Parser as HtmlParser } from 'htmlparser2';
import { Store } from 'oxigraph';
import { describe, expect, it } from 'vitest';
import { RDF_MEDIA_TYPES } from '#libs/rdf';
import { ok } from '#test/http';
import { note, NOTE_SCHEMA, sharedVault } from '#test/vault';

const BASE = 'https://vault.test/heritage';
const BROWSER = { accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8' };
const NOBODY = '00000000-0000-4000-8000-000000000001';

const vault = sharedVault((vault) => vault.addFormat('note', NOTE_SCHEMA), { baseUrl: BASE });

/** As the proxy in front of a base URL with a path would. */
const follow = (iri: string, headers?: Record<string, string>) =>
  vault.anyone.get(iri.slice(BASE.length).replace(/#.*/, '') || '/', headers);
const iriOf = (path: string) => path.replace('/v1/objects', `${BASE}/id/object`);

function parsed(text: string, format = 'application/n-quads') {
  const store = new Store();
  store.load(text, { format });
  return store.match();
}

async function quadsAt(iri: string) {
  const { status, text } = await follow(iri, { accept: 'application/n-quads' });
  expect(status, `${iri}: ${text}`).toBe(200);
  return parsed(text);
}

/** The shared node that an object's RDF has for a text. */
async function nodeFor(path: string, label: string) {
  const labelled = (await quadsAt(iriOf(path))).filter(
    ({ subject, predicate, object }) =>
      predicate.value.endsWith('#label') && object.value === label && !/\/id\/(object|name)\//.test(subject.value),
  );
  return String(labelled[0]?.subject.value);
}

function elementsIn(html: string) {
  const elements: { name: string; attributes: Record<string, string> }[] = [];
  let text = '';
  new HtmlParser({
    onopentag: (name, attributes) => elements.push({ name, attributes }),
    ontext: (piece) => (text += piece),
  }).end(html);
  return { elements, text, hrefs: elements.flatMap(({ attributes }) => attributes.href ?? []) };
}

const EAD = `<ead xmlns="urn:isbn:1-931666-22-9"><eadheader><eadid>F1</eadid></eadheader>
  <archdesc level="fonds"><did><unitid>F1</unitid><unittitle>Harbour office</unittitle><unitdate>1890-1910</unitdate></did>
  <dsc><c level="file"><did><unitid>F1/1</unitid><unittitle>Pilots' log</unittitle></did></c></dsc></archdesc></ead>`;

it('answers for every IRI that it mints, in every syntax and as a page', async () => {
  await ok(vault.admin.post('/v1/institutions', { code: 'PL:Wa.BN', name: 'Biblioteka <Narodowa>' }));
  for (const name of ['..', 'Stare druki / 100%'])
    await ok(vault.admin.post('/v1/institutions/MNK/datasets', { name }));
  const path = await vault.put(
    'crawled',
    {
      title: [{ value: 'Widok portu', lang: 'pl' }],
      creator: [{ value: 'Żółć, Jan', role: 'engraver' }],
      date: [{ value: 'c.1895' }],
      type: [{ value: 'PhysicalObject' }, { value: 'obraz' }],
      place: [{ value: 'Gdańsk' }],
      language: [{ value: 'pol' }],
      subject: [{ value: 'ships' }],
      rights: [{ value: 'Public domain' }],
    },
    'PL:Wa.BN',
  );
  await ok(vault.admin.post(`${path}/annotations`, note('Foxed')));
  await ok(vault.admin.post(`${path}/annotations`, { format: 'hv-tags', body: { tags: ['sea'] } }));
  await vault.import(EAD, 'institution=MNK&format=ead');
  await vault.import('id,title,Kolor ramy\n1,One,gilt wood\n2,Two,gilt wood\n', 'institution=TATE&as=sheet');
  await vault.settled();
  await vault.addFormat('sheet', await ok(vault.admin.get('/v1/formats/sheet/draft')));
  await vault.replay('sheet');

  const premis = await vault.admin.get('/v1/premis/events', { accept: 'text/turtle' });
  const annotations = await vault.anyone.get(`${path.replace('/v1/objects', '/annotations')}/`);
  const queue = new Set([`${BASE}/dumps`, `${BASE}/id/vocabulary`]);
  const collect = (iris: string[]) =>
    iris.filter((iri) => iri.startsWith(BASE)).forEach((iri) => queue.add(iri.replace(/#.*/, '')));
  const irisIn = (quads: ReturnType<typeof parsed>) =>
    quads.flatMap(({ subject, predicate, object, graph }) =>
      [subject, predicate, object, graph].map(({ value }) => value),
    );
  collect(irisIn(parsed(premis.text, 'text/turtle')));
  collect(annotations.text.split('"'));
  const edm = await vault.anyone.get('/oai?verb=ListRecords&metadataPrefix=edm');
  collect(edm.text.match(/(?<=rdf:(about|resource)=")[^"]+/g) ?? []);
  collect([`${iriOf(path)}/memento/1`]);

  const kinds = new Set<string>();
  for (const iri of queue) {
    // The next test follows this one.
    if (iri === BASE) continue;
    const { status, text, headers } = await follow(iri, { accept: 'application/n-quads, */*;q=0.1' });
    expect(status, `${iri}: ${text.slice(0, 300)}`).toBe(200);
    const quads = headers.get('content-type')?.includes('n-quads') ? parsed(text) : [];
    collect(irisIn(quads));

    const [, area, kind = '', , graph = ''] = iri.slice(BASE.length).split('/');
    const isPage = iri.endsWith('?format=html');
    if (isPage || (area !== 'id' && iri !== `${BASE}/dumps`)) continue;
    expect(quads.length, iri).toBeGreaterThan(0);
    const sort = kind === 'object' ? `object/${graph}` : kind;
    if (!kinds.has(sort)) await expectEveryRepresentation(iri, quads);
    kinds.add(sort);
  }

  const expected = `object/ object/core object/annotation object/memento object/links actor place type language decade
    century agent original institution dataset vocabulary class property scheme`;
  expect([...kinds]).toEqual(expect.arrayContaining(expected.split(/\s+/)));
  expect([...queue]).toEqual(
    expect.arrayContaining([
      BASE,
      `${BASE}/id/institution/pl:wa.bn`,
      `${BASE}/id/property/sheet/kolor_ramy`,
      `${BASE}/v1/formats/note`,
    ]),
  );
});

async function expectEveryRepresentation(iri: string, quads: ReturnType<typeof parsed>) {
  const triples = (all: typeof quads) =>
    new Set(all.map(({ subject, predicate, object }) => [subject, predicate, object].join(' ')));
  for (const accept of RDF_MEDIA_TYPES) {
    const { text, headers } = await follow(iri, { accept });
    expect(headers.get('content-type'), iri).toContain(accept);
    expect(triples(parsed(text, accept)), `${iri} as ${accept}`).toEqual(triples(quads));
  }
  expect((await follow(iri, { accept: '*/*' })).headers.get('content-type'), iri).toContain('text/turtle');
  expect((await follow(iri, { accept: 'image/png' })).status, iri).toBe(406);
  const page = await follow(iri, BROWSER);
  expect(page.headers.get('content-type'), iri).toContain('text/html');
  const asJsonLd = elementsIn(page.text).hrefs.find((href) => href.endsWith('format=jsonld')) ?? '';
  expect(triples(parsed((await follow(asJsonLd, BROWSER)).text, 'application/ld+json'))).toEqual(triples(quads));
}

it("sends a client that wants RDF from the vault's own IRI to the catalogue", async () => {
  const at = (accept: string) => fetch(vault.url(), { headers: { accept }, redirect: 'manual' });
  const { status, headers } = await at('text/turtle');
  expect([status, headers.get('location')]).toEqual([303, `${BASE}/dumps`]);
  expect((await at('*/*')).headers.get('content-type')).toContain('text/html');
});

it('shows what people wrote as text, and links to the web alone', async () => {
  const title = '</title><script>alert(1)</script> "a" & <b>';
  const path = await vault.put('marked-up', {
    title: [{ value: title, lang: 'pl' }],
    creator: [{ value: 'Scripted', iri: 'javascript:alert(1)' }],
    subject: [{ value: '<img src=x>', iri: 'https://example.org/a"onclick="b' }],
  });
  for (const iri of [iriOf(path), `${iriOf(path)}/core`]) {
    const { text, headers } = await follow(iri, BROWSER);
    const page = elementsIn(text);
    const styleHash = hash('sha256', /<style>(.+)<\/style>/.exec(text)?.[1] ?? '', 'base64');
    expect(headers.get('content-security-policy')).toContain(`default-src 'none'; style-src 'sha256-${styleHash}'; `);
    expect(page.text).toContain(title);
    expect(page.elements.filter(({ name }) => ['script', 'img', 'b'].includes(name))).toEqual([]);
    expect(page.elements.filter(({ attributes }) => 'onclick' in attributes)).toEqual([]);
    expect(page.elements.filter(({ name }) => name === 'h1')).toHaveLength(1);
    expect(page.elements).toContainEqual({ name: 'span', attributes: { lang: 'pl' } });
    expect(page.hrefs.filter((href) => !/^https?:\/\//.test(href))).toEqual([]);
    expect(page.hrefs).toContain('https://example.org/a%22onclick=%22b');
  }
});

describe('a shared node', () => {
  it('lists what refers to it in pages, each thing once', async () => {
    const paths: string[] = [];
    for (let index = 0; index < 7; index++) {
      const core = { title: [{ value: `Sketch ${index}` }], creator: [{ value: 'Prolific' }] };
      paths.push(await vault.put(`sketch-${index}`, core));
    }
    await vault.settled();
    const actor = await nodeFor(paths[0] ?? '', 'Prolific');
    const referencesIn = (quads: ReturnType<typeof parsed>) =>
      quads
        .filter(({ object }) => object.value === actor)
        .map(({ subject, predicate }) => `${subject.value} ${predicate.value}`);
    const all = referencesIn(parsed((await vault.anyone.get('/dumps/all.nt')).text));
    expect(all.length).toBeGreaterThanOrEqual(7);

    const seen: string[] = [];
    for (let next: string | undefined = `${actor}?limit=3`; next;) {
      const { text, headers } = await follow(next, { accept: 'application/n-quads' });
      const quads = parsed(text);
      expect(referencesIn(quads).length).toBeLessThanOrEqual(3);
      seen.push(...referencesIn(quads));
      next = /^<(.*)>; rel="next"$/.exec(headers.get('link') ?? '')?.[1];
      expect(quads.find(({ predicate }) => predicate.value.endsWith('core#next'))?.object.value).toBe(next);
    }
    expect(seen.sort()).toEqual(all.sort());

    const page = elementsIn((await follow(`${actor}?limit=3`, BROWSER)).text);
    expect(page.text).toMatch(/Prolific.*What refers to it.*Sketch \d.*Next page/s);
    const overflowing = Buffer.from(JSON.stringify(['o', '9'.repeat(19), '0'])).toString('base64url');
    for (const query of ['cursor=x', `cursor=${overflowing}`, 'limit=1001', 'format=pdf'])
      expect((await follow(`${actor}?${query}`)).status, query).toBe(400);
  });

  it('pages its own statements too, if records give it very many', async () => {
    const spellings = Array.from({ length: 1100 }, (_, index) => ({ value: 'Polyglot', lang: `en-x-${index}` }));
    const path = await vault.put('polyglot', { subject: spellings });
    await vault.settled();
    const labels = new Set<string>();
    const subject = await nodeFor(path, 'Polyglot');
    let pages = 0;
    for (let next: string | undefined = subject; next; pages++) {
      const quads = await quadsAt(next);
      for (const quad of quads)
        if (quad.subject.value === subject && quad.predicate.value.endsWith('#label'))
          labels.add(quad.object.toString());
      next = quads.find(({ predicate }) => predicate.value.endsWith('core#next'))?.object.value;
    }
    expect(labels.size).toBe(1100);
    expect(pages).toBeGreaterThan(1);
  });

  it('is there as soon as an object names it, and goes with the last public record that does', async () => {
    const core = { creator: [{ value: 'Fleeting' }] };
    const [first, second] = [await vault.put('fleeting-1', core), await vault.put('fleeting-2', core)];
    const actor = await nodeFor(second, 'Fleeting');
    expect((await follow(actor)).status).toBe(200);
    await vault.settled();

    await ok(vault.admin.delete(first));
    const { text } = await follow(actor);
    expect(text).toContain(iriOf(second));
    expect(text).not.toContain(iriOf(first));
    await ok(vault.admin.delete(second));
    expect((await follow(actor)).status).toBe(404);
    for (const iri of [iriOf(first), `${iriOf(first)}/core`]) expect((await follow(iri, BROWSER)).status).toBe(410);
  });
});

it("gives an annotation's graph alone, and only while it is public", async () => {
  const path = await vault.put('graphs', { title: [{ value: 'Not in the graph' }] });
  const post = async (annotation: object) => (await ok(vault.admin.post(`${path}/annotations`, annotation))).id;
  const graphOf = (id: string) => `${iriOf(path)}/annotation/${id}`;
  const id = await post({ format: 'note', body: { text: 'Torn', donor: 'A secret' } });
  const held = await post({ format: 'unregistered', body: { text: 'Held' }, hold: true });

  const quads = await quadsAt(graphOf(id));
  expect(new Set(quads.map(({ graph }) => graph.value))).toEqual(new Set([graphOf(id)]));
  expect(quads.join()).toContain('Torn');
  expect(quads.join()).not.toMatch(/secret|Not in the graph/);
  expect((await follow(graphOf(held))).status).toBe(404);
  await ok(vault.admin.delete(`${path}/annotations/${id}`));
  expect((await follow(graphOf(id))).status).toBe(410);
});

it("tells an institution's name, but not an agent's, and nothing of an original's file", async () => {
  await ok(vault.admin.post('/v1/institutions', { code: 'MOB', name: 'Muzeum Okręgowe' }));
  const curator = await vault.as('curator', 'MOB');
  const run = await vault.import('id,title,valuation\n1,Jug,9000\n', 'institution=MOB', curator);
  await vault.settled();
  expect((await follow(`${BASE}/id/institution/mob`, BROWSER)).text).toContain('<h1>Muzeum Okręgowe</h1>');
  for (const [path, type] of [
    [`/id/agent/${curator.agent}`, 'prov:Agent'],
    [`/id/original/${run.id}`, 'prov:Entity'],
  ]) {
    const { text } = await vault.admin.get(`${path}`);
    expect(text).toContain(type);
    for (const secret of ['The curator', 'objects.csv', 'valuation', run.original.sha256])
      expect(text).not.toContain(secret);
  }
});

it("states a value in its format's own term, if `x-rdf` names that", async () => {
  const predicate = `${BASE}/id/property/survey/as.link/maker`;
  await vault.addFormat('survey', { properties: { maker: { type: 'string', 'x-rdf': { predicate, iri: true } } } });
  const path = await vault.put('surveyed');
  await ok(vault.admin.post(`${path}/annotations`, { format: 'survey', body: { maker: 'https://example.org/smith' } }));
  expect((await quadsAt(iriOf(path))).join()).toContain(`<${iriOf(path)}> <${predicate}> <https://example.org/smith>`);
  expect((await quadsAt(predicate)).join()).toContain(`#subPropertyOf> <${BASE}/id/property/survey/maker>`);
});

it.for([
  `object/${NOBODY}`,
  `object/${NOBODY}/core`,
  `agent/${NOBODY}`,
  `original/${NOBODY}`,
  `dataset/${NOBODY}`,
  'institution/nobody',
  'actor/0123456789abcdef0123',
  'actor/%00',
  'actor',
  'a/b/c',
  'vocabulary/nothing',
  'property/note/nothing',
  'property/note/donor',
])('knows nothing at /id/%s', async (path) => {
  const { status, body } = await vault.anyone.get(`/id/${path}`);
  expect([status, body.code]).toEqual([404, 'not-found']);
});
