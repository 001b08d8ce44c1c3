import { describe, expect, it } from 'vitest';
import { ok, pluck, pointersOf } from '#test/http';
import { note, NOTE_SCHEMA, sharedVault } from '#test/vault';

const vault = sharedVault(({ addFormat }) => addFormat('note', NOTE_SCHEMA));
const CONTEXT = 'http://www.w3.org/ns/anno.jsonld';
const IMAGE = 'https://images.test/1.jpg';
const annotation = (rest: object) => ({ '@context': CONTEXT, type: 'Annotation', ...rest });
const local = (iri: string) => iri.replace(/^https?:\/\/[^/]+/, '');

async function newObject() {
  const path = await vault.put(crypto.randomUUID());
  const { iri } = await ok(vault.anyone.get(path));
  const link = (await vault.anyone.get(local(iri))).headers.get('link') ?? '';
  const container = local(/<([^>]+)>; rel="http:\/\/www.w3.org\/ns\/oa#annotationService"/.exec(link)?.[1] ?? '');
  return { path, iri, container, stored: async () => (await ok(vault.admin.get(path))).annotations };
}

it('creates, reads, replaces and deletes an annotation as the protocol says', async () => {
  const { container } = await newObject();
  const sent = annotation({
    id: 'urn:uuid:1',
    canonical: 'urn:x:1',
    body: { type: 'TextualBody', value: 'Lighthouse' },
    target: IMAGE,
  });
  expect((await vault.anyone.post(container, sent)).status).toBe(401);
  const created = await vault.admin.post(container, sent);
  const path = local(created.body.id);
  expect([created.status, created.headers.get('location'), path.slice(0, -36)]).toEqual([
    201,
    created.body.id,
    container,
  ]);
  expect(created.body).toEqual({ ...sent, id: created.body.id, via: 'urn:uuid:1', created: expect.any(String) });
  expect((await vault.search('q=lighthouse')).total).toBe(1);

  const read = await vault.anyone.get(path);
  expect(read.body).toEqual(created.body);
  expect(Object.fromEntries(read.headers)).toMatchObject({
    'content-type': `application/ld+json; profile="${CONTEXT}"`,
    link: expect.stringContaining('<http://www.w3.org/ns/ldp#Resource>; rel="type"'),
    allow: 'GET, HEAD, OPTIONS, PUT, DELETE',
    'access-control-allow-origin': '*',
  });

  const ifMatch = { 'if-match': read.headers.get('etag') ?? '' };
  await ok(vault.admin.post(container, sent));
  expect((await vault.admin.put(path, read.body, ifMatch)).headers.get('etag')).toBe(ifMatch['if-match']);
  expect(pointersOf(await vault.admin.put(path, { ...read.body, canonical: 'urn:x:2' }))).toEqual(['/canonical']);
  const replaced = await ok(vault.admin.put(path, { ...read.body, motivation: 'commenting' }, ifMatch));
  expect(replaced).toEqual({ ...read.body, motivation: 'commenting', modified: expect.any(String) });

  const stranger = await vault.as('integrator', 'TATE');
  const steps = [
    () => vault.admin.put(path, read.body, ifMatch),
    () => vault.admin.delete(path, ifMatch),
    () => stranger.delete(path),
    () => vault.admin.delete(path),
    () => vault.anyone.get(path),
  ];
  const statuses = [];
  for (const step of steps) statuses.push((await step()).status);
  expect(statuses).toEqual([412, 412, 403, 204, 410]);
  expect((await ok(vault.anyone.get(container))).total).toBe(1);
});

it.each([
  ['hv-tags', { tags: ['ship', 'sea'], lang: 'en' }, 'tagging'],
  ['hv-transcription', { text: 'Anno 1791' }, 'supplementing'],
  ['hv-transcription', { text: 'Anno 1791', lang: 'la', image: IMAGE, xywh: '1,2,3,4' }, 'supplementing'],
  ['hv-region', { image: IMAGE, svg: '<svg><circle r="1"/></svg>' }, 'highlighting'],
  ['hv-region', { image: IMAGE, xywh: 'percent:1.5,2,3,4', text: 'A mast' }, 'commenting'],
  ['note', { text: 'Torn', grade: 'poor' }, 'describing'],
])('serves %s %j, and takes it back in that format', async (format, body, motivation) => {
  const { path, container, stored } = await newObject();
  await ok(vault.admin.post(`${path}/annotations`, { format, body }));
  const [{ id, created, ...served }] = (await ok(vault.anyone.get(container))).first.items;
  expect(served.motivation).toBe(motivation);
  await ok(vault.admin.post(container, served));
  expect((await ok(vault.admin.put(local(id), { id, created, ...served }))).modified).toBeUndefined();
  expect(await stored()).toMatchObject([
    { format, body },
    { format, body },
  ]);
});

it('shows the built-in formats in search and RDF', async () => {
  const { path, iri, container } = await newObject();
  await ok(
    vault.admin.post(container, annotation({ motivation: 'tagging', body: { value: 'żaglowiec' }, target: iri })),
  );
  await ok(
    vault.admin.post(`${path}/annotations`, { format: 'hv-transcription', body: { text: 'Pozdrowienia z Gdańska' } }),
  );
  expect((await vault.search('filter=hv-tags.tags:żaglowiec&q=gdansk')).total).toBe(1);
  expect((await vault.anyone.get(`${path}/rdf`)).text).toMatch(
    /keywords "żaglowiec"[^]*Gdańska|Gdańska[^]*keywords "żaglowiec"/,
  );
});

describe('what is not public', () => {
  it('stays out of the container', async () => {
    const { path, container } = await newObject();
    await ok(vault.admin.post(`${path}/annotations`, { format: 'note', body: { text: 'Open', donor: 'Secret' } }));
    await ok(vault.admin.post(`${path}/annotations`, note('Secret', { format: 'unheard', hold: true })));
    const pending = await ok(
      (await vault.as('contributor')).post(container, annotation({ bodyValue: 'Secret', target: IMAGE })),
    );

    const { text, body } = await vault.anyone.get(container);
    expect([body.total, text.includes('Secret'), (await vault.anyone.get(local(pending.id))).status]).toEqual([
      1,
      false,
      404,
    ]);
    expect((await ok(vault.admin.get(container))).total).toBe(3);
    await ok(vault.admin.delete(path));
    expect((await vault.anyone.get(container)).status).toBe(410);
  });

  it('is not made public by a copy with more in it', async () => {
    const { path, container } = await newObject();
    await ok(vault.admin.post(`${path}/annotations`, { format: 'note', body: { text: 'Open', donor: 'Secret' } }));
    const [whole] = (await ok(vault.admin.get(container))).first.items;
    expect((await vault.admin.post(container, whole)).status).toBe(422);
  });
});

it('pages a container as the client prefers', async () => {
  const { path, container } = await newObject();
  const line = JSON.stringify({ object: path.slice(-36), ...note('x') });
  await vault.admin.post('/v1/annotations/batch', Array(101).fill(line).join('\n'));
  const prefer = (names: string) => vault.anyone.get(container, { prefer: `return=representation;include="${names}"` });

  const minimal = await prefer(
    'http://www.w3.org/ns/ldp#PreferMinimalContainer http://www.w3.org/ns/oa#PreferContainedIRIs',
  );
  expect(minimal.body).toMatchObject({
    type: ['BasicContainer', 'AnnotationCollection'],
    total: 101,
    id: minimal.headers.get('content-location'),
  });
  const first = await ok(vault.anyone.get(local(minimal.body.first)));
  const last = await ok(vault.anyone.get(local(first.next)));
  expect(last).toMatchObject({
    id: minimal.body.last,
    prev: first.id,
    startIndex: 100,
    partOf: { id: minimal.body.id },
  });
  expect([new Set([...first.items, ...last.items]).size, last.next]).toEqual([101, undefined]);
  expect(pluck((await prefer('')).body.first.items, 'id')).toEqual(first.items);

  const omitting = 'return=representation;omit="http://www.w3.org/ns/oa#PreferContainedIRIs"';
  expect(pluck((await vault.anyone.get(container, { prefer: omitting })).body.first.items, 'id')).toEqual(first.items);

  for (const method of ['GET', 'HEAD', 'OPTIONS']) {
    expect(Object.fromEntries((await vault.anyone.send(method, container)).headers), method).toMatchObject({
      allow: 'GET, HEAD, OPTIONS, POST',
      link: expect.stringMatching(/BasicContainer>; rel="type".*constrainedBy/),
      'accept-post': expect.stringContaining(CONTEXT),
    });
  }
});

it.each([
  [{ type: 'Annotation', target: IMAGE }, ['/@context']],
  [annotation({ type: 'Note' }), ['/target', '/type']],
  [annotation({ target: IMAGE, body: IMAGE, bodyValue: 'x' }), ['/body']],
  [annotation({ target: '' }), ['/target']],
  [annotation({ target: {} }), ['/target']],
  [annotation({ target: [1, IMAGE] }), ['/target/0']],
  [annotation({ target: IMAGE, created: 'yesterday', '@id': 'urn:x:1' }), ['/@id', '/created']],
])('refuses %j', async (sent, pointers) => {
  expect(pointersOf(await vault.admin.post((await newObject()).container, sent))).toEqual(pointers);
});
