import { describe, expect, it } from 'vitest';
import { ok, pluck, pointersOf } from '#test/http';
import { sharedVault } from '#test/vault';

const vault = sharedVault(async ({ admin }) => {
  await ok(admin.put('/v1/vocabularies/shared', { title: 'Shared' }));
  for (const institution of ['MNK', 'TATE']) await ok(admin.put(`/v1/vocabularies/${institution}`, { institution }));
});

const NOBODY = '5d2f8a41-6c3b-5e97-8a10-b4c7e9d2f356';
const pathOf = (localId: string, scheme = 'shared') =>
  `/v1/vocabularies/${scheme}/entities/${encodeURIComponent(localId)}`;
const put = async (localId: string, more: object = {}, scheme?: string): Promise<string> =>
  (await ok(vault.admin.put(pathOf(localId, scheme), { description: { class: 'person', names: localId, ...more } })))
    .id;
const read = (id: string, query = '') => ok(vault.anyone.get(`/v1/entities/${id}${query}`));
const link = (id: string, type: string, target: string) => `/v1/entities/${id}/links/${type}/${target}`;

describe('an entity', () => {
  it('is filled in from a short description, and can be sent back as it was read', async () => {
    const path = pathOf('http://example.org/people/1');
    const identifiers = { scheme: 'ORCID', value: 'https://orcid.org/0000-0002-1825-0097' };
    const description = { class: 'person', names: ['Matejko, Jan', 'Jan Matejko'], dating: '1838-1893', identifiers };
    const first = await vault.admin.put(path, { description });
    expect([first.status, first.headers.get('etag')]).toEqual([201, '"1"']);

    const entity = await ok(vault.anyone.get(path));
    expect(entity).toMatchObject({ id: first.body.id, vocabulary: 'shared', label: 'Matejko, Jan' });
    expect(entity.description).toEqual({
      class: 'person',
      subclass: 'real person',
      names: [
        { main: 'Matejko, Jan', rules: 'RDA', preferred: true },
        { main: 'Jan Matejko', rules: 'RDA' },
      ],
      dating: { value: '1838-1893', bounds: { earliest: '1838-01-01', latest: '1893-12-31' } },
      identifiers: [{ scheme: 'orcid', value: '0000-0002-1825-0097' }],
    });
    const again = await vault.admin.put(path, { description: entity.description });
    expect([again.status, again.body.changed]).toEqual([200, false]);
  });

  it('is refused with every fault, each where it was sent', async () => {
    const answer = await vault.admin.put(pathOf('faulty'), {
      description: {
        class: 'person',
        subclass: 'wizard',
        names: [{ main: 'A', preferred: true }, ' ', { main: 'B', preferred: true }, 7],
        identifiers: { scheme: 'isni', value: '0000 0001 2103 2684' },
        dating: { value: 'about 1894', earliest: 1900, latest: 1890 },
        events: { marks: 'end', dating: { value: 'winter', latest: '1893-02-30' }, parties: { role: 'place' } },
        coordinates: { latitude: 91, longitude: 0 },
        colour: 'red',
      },
    });
    expect(pointersOf(answer).map((pointer) => pointer.replace('/description', ''))).toEqual([
      '/colour',
      '/coordinates/latitude',
      '/dating',
      '/events/dating/latest',
      '/events/parties',
      '/identifiers/value',
      '/names/1',
      '/names/2/preferred',
      '/names/3',
      '/subclass',
    ]);
    expect((await vault.anyone.get(pathOf('faulty'))).status).toBe(404);
    expect(pointersOf(await vault.admin.put(pathOf('faulty'), {}))).toEqual(['/description']);
    const classless = await vault.admin.put(pathOf('faulty'), { description: { class: 'ship', names: 'A' } });
    expect(classless.body.errors).toEqual([
      { pointer: '/description/class', detail: expect.stringContaining('"person", "family"') },
    ]);
  });

  it('is refused, and no more, whatever stands in the place of its parts', async () => {
    const parts = ['class', 'names', 'identifiers', 'dating', 'coordinates', 'events', 'associations', 'notes'];
    const many = Array.from({ length: 3000 }, () => null);
    for (const wrong of [7, [[]], { value: {}, parties: [null], period: 1 }, many]) {
      const description = Object.fromEntries(parts.map((part) => [part, wrong]));
      expect((await vault.admin.put(pathOf('odd'), { description })).status).toBe(422);
    }
  });

  it('names only entities that exist as parties to its events', async () => {
    const born = (entity: string) => ({ events: { marks: 'beginning', parties: [{ role: 'place', entity }] } });
    await put('born', born(await put('Kraków', { class: 'place' })));
    await expect(put('born', born(NOBODY))).rejects.toThrow('/description/events/0/parties/0/entity');
  });

  it('honours If-Match, and keeps its past', async () => {
    const id = await put('renamed');
    const body = { description: { class: 'person', names: 'New name' } };
    for (const condition of [{ 'if-match': '"0"' }, { 'if-none-match': '*' }] as Record<string, string>[])
      expect((await vault.admin.put(pathOf('renamed'), body, condition)).status).toBe(412);
    await ok(vault.admin.put(pathOf('renamed'), body, { 'if-match': '"1"' }));

    const { items } = await read(id, '/history');
    expect(pluck(items, 'type')).toEqual(['EntityRegistered', 'EntityDescribed', 'EntityDescribed']);
    expect((await read(id, '?revision=1')).label).toBe('renamed');
    expect((await read(id, `?asOf=${items[2].time}`)).label).toBe('New name');
    for (const query of ['revision=0', 'revision=3', 'asOf=2001-01-01'])
      expect((await vault.anyone.get(`/v1/entities/${id}?${query}`)).status).toBe(404);
  });

  it("is labelled by the rules of the viewer's institution, then of the vault, then by language", async () => {
    const name = (main: string, rules: string, lang?: string) => ({ main, rules, lang, preferred: true });
    const names = [name('oak', 'RDA', 'en'), name('dąb', 'RDA', 'pl'), name('Oak', 'CCO'), name('Quercus', 'Latin')];
    const path = `/v1/entities/${await put('oak', { class: 'concept', names })}`;
    const curator = await vault.as('curator', 'MNK');
    const labels = async () => pluck([await ok(vault.anyone.get(path)), await ok(curator.get(path))], 'label');

    const polish = await vault.anyone.get(path, { 'accept-language': 'en;q=0.5, pl-PL' });
    expect([polish.body.label, polish.headers.get('vary')]).toEqual([
      'dąb',
      expect.stringContaining('Accept-Language'),
    ]);
    await ok(curator.put('/v1/institutions/MNK/naming-rules', { rules: ['AACR2', 'CCO'] }));
    expect(await labels()).toEqual(['oak', 'Oak']);
    await ok(vault.admin.put('/v1/naming-rules', { rules: ['Latin'] }));
    expect(await labels()).toEqual(['Quercus', 'Oak']);
    await vault.settled();
    expect(await vault.projection('rdf')).toMatchObject({ state: 'live', lastReplay: { outcome: 'replayed' } });
    expect((await ok(curator.get('/v1/institutions/mnk/naming-rules'))).order).toEqual([
      'AACR2',
      'CCO',
      'Latin',
      'RDA',
    ]);
    expect((await curator.put('/v1/institutions/TATE/naming-rules', { rules: [] })).status).toBe(403);
    expect(pointersOf(await vault.admin.put('/v1/naming-rules', { rules: ['RDA', 4] }))).toEqual(['/rules/1']);
  });

  it('shows private notes, and notes that were once public, to its keepers and to archivists alone', async () => {
    const id = await put('noted', { notes: ['Stays', 'Lives in Secret Street'], privateNotes: 'Secret fee' }, 'MNK');
    await put('noted', { notes: 'Stays', privateNotes: 'Secret Street is the address' }, 'MNK');
    const paths = ['', '?revision=1', '/history'].map((rest) => `/v1/entities/${id}${rest}`);
    const outsiders = [vault.anyone, await vault.as('curator', 'TATE'), await vault.as('contributor')];
    const insiders = [await vault.as('integrator', 'MNK'), await vault.as('archivist')];

    for (const path of [...paths, '/v1/events?limit=1000']) {
      for (const client of outsiders) {
        const { text } = await client.get(path);
        expect(text, path).toContain('Stays');
        expect(text, path).not.toContain('Secret');
      }
      for (const client of insiders) expect((await client.get(path)).text, path).toContain('Secret Street');
    }
    expect(Object.keys((await read(id, '/history')).items[2].data)).toEqual(['description']);
  });
});

describe('a merger', () => {
  const merge = (id: string, into: string, client = vault.admin) => client.post(`/v1/entities/${id}/merge`, { into });

  it('redirects to the last survivor, leaves the past readable, and can be taken back', async () => {
    const [a, b, c] = [await put('a'), await put('b'), await put('c')];
    await ok(merge(a, b));
    await ok(merge(b, c));
    const { status, headers } = await fetch(vault.url() + pathOf('a'), { redirect: 'manual' });
    expect([status, headers.get('location')]).toEqual([307, `/v1/entities/${c}`]);
    expect(await read(a, '?redirect=false')).toMatchObject({ id: a, mergedInto: b });
    expect((await read(a, '?revision=1')).label).toBe('a');
    expect((await read(a, '/history')).items.at(-1)).toMatchObject({ type: 'EntityMerged', data: { into: b } });

    expect((await ok(merge(a, b))).changed).toBe(false);
    const refused = [await merge(c, a), await merge(a, c), await merge(c, c), await merge(c, NOBODY)];
    expect(pluck(refused, 'status')).toEqual([409, 409, 422, 422]);
    await expect(put('a', { history: 'More' })).rejects.toThrow('has been merged');

    await ok(vault.admin.post(`/v1/entities/${a}/restore`));
    expect((await read(a)).id).toBe(a);
  });

  it('needs one class, and a keeper of both vocabularies', async () => {
    const curator = await vault.as('curator', 'MNK');
    const [ours, theirs, shared] = [await put('x', {}, 'MNK'), await put('x', {}, 'TATE'), await put('x')];
    expect(pointersOf(await merge(ours, await put('a place', { class: 'place' })))).toEqual(['/into']);
    expect(pluck([await merge(ours, theirs, curator), await merge(theirs, ours, curator)], 'status')).toEqual([
      403, 403,
    ]);
    expect((await merge(ours, shared, curator)).status).toBe(200);
  });

  it("does not lead through another's entity, which would be the survivor once it is restored", async () => {
    const [ours, theirs, shared] = [await put('y', {}, 'MNK'), await put('y', {}, 'TATE'), await put('y')];
    await ok(merge(theirs, shared));
    expect((await merge(ours, theirs, await vault.as('curator', 'MNK'))).status).toBe(403);
  });

  it('does not lead into a deprecated entity, which stays readable and is marked', async () => {
    const [old, current] = [await put('old'), await put('current')];
    const deprecate = (body: object) => vault.admin.post(`/v1/entities/${old}/deprecate`, body);
    for (const replacedBy of [old, NOBODY])
      expect(pointersOf(await deprecate({ replacedBy }))).toEqual(['/replacedBy']);
    const deprecation = { reason: 'Out of use', replacedBy: current };
    expect(pluck([await ok(deprecate(deprecation)), await ok(deprecate(deprecation))], 'changed')).toEqual([
      true,
      false,
    ]);
    expect(await read(old)).toMatchObject({ id: old, deprecation });
    expect((await merge(current, old)).status).toBe(409);
    await ok(vault.admin.post(`/v1/entities/${old}/restore`));
    expect(await read(old)).not.toHaveProperty('deprecation');
  });
});

describe('a relation', () => {
  it('is one link under its declared name and its inverse', async () => {
    const [member, school] = [await put('member'), await put('school', { class: 'body' })];
    const stated = await vault.admin.put(link(school, 'hasMember', member), { period: '1873-1893', note: 'Director' });
    expect([stated.status, stated.body.id]).toEqual([201, member]);
    const period = { value: '1873-1893', bounds: { earliest: '1873-01-01', latest: '1893-12-31' } };
    expect((await read(member)).links).toEqual([{ type: 'memberOf', target: school, period, note: 'Director' }]);
    expect((await ok(vault.admin.put(link(member, 'memberOf', school), { period, note: 'Director' }))).changed).toBe(
      false,
    );
    await ok(vault.admin.delete(link(school, 'hasMember', member)));
    expect((await read(member)).links).toEqual([]);
  });

  it('is stored once if it is symmetric, and ended from either end', async () => {
    const [one, other] = [await put('one'), await put('other')];
    await ok(vault.admin.put(link(one, 'spouseOf', other)));
    expect(await ok(vault.admin.put(link(other, 'spouseOf', one)))).toMatchObject({ id: one, changed: false });
    expect((await read(other)).links).toEqual([]);
    expect(await ok(vault.admin.delete(link(other, 'spouseOf', one)))).toMatchObject({ id: one, changed: true });
    expect((await ok(vault.admin.delete(link(one, 'spouseOf', other)))).changed).toBe(false);
  });

  it.each([
    ['broader', 'narrower'],
    ['partOf', 'hasPart'],
    ['childOf', 'parentOf'],
  ])('closes no ring of %s: by either name, past a merger, or by two requests at once', async (type, inverse) => {
    const [a, b, c, d, e, f] = await Promise.all([1, 2, 3, 4, 5, 6].map((n) => put(`${type} ${n}`)));
    const state = async (id: string, name: string, target: string) =>
      (await vault.admin.put(link(id, name, target))).status;
    expect([await state(a, type, b), await state(b, type, c), await state(a, type, c)]).toEqual([201, 201, 201]);
    expect([await state(c, type, a), await state(a, inverse, b)]).toEqual([409, 409]);
    await ok(vault.admin.post(`/v1/entities/${c}/merge`, { into: d }));
    expect(await state(d, type, a)).toBe(409);
    expect(await Promise.all([state(e, type, f), state(f, type, e)])).toEqual(expect.arrayContaining([201, 409]));
  });

  it("is refused for wrong classes, types, targets and periods, and in another's vocabulary", async () => {
    const [person, body] = [await put('p', {}, 'MNK'), await put('b', { class: 'body' }, 'TATE')];
    const { admin } = vault;
    const curator = await vault.as('curator', 'TATE');
    const answers = [
      await admin.put(link(body, 'memberOf', person)),
      await admin.put(link(person, 'versionOf', body)),
      await admin.put(link(person, 'related', person)),
      await admin.put(link(person, 'related', NOBODY)),
      await admin.put(link(person, 'related', body), {}, { 'if-match': '"0"' }),
      await curator.put(link(body, 'hasMember', person)),
    ];
    expect(pluck(answers, 'status')).toEqual([422, 422, 422, 404, 412, 403]);
    const backwards = { period: { value: 'then', earliest: 1900, latest: 1800 } };
    expect(pointersOf(await admin.put(link(person, 'memberOf', body), backwards))).toEqual(['/period']);
    await ok(admin.put(link(person, 'memberOf', body)));
    expect((await curator.delete(link(body, 'hasMember', person))).status).toBe(403);
  });
});

describe('a vocabulary', () => {
  it('can be switched off and on, but not deleted', async () => {
    const path = '/v1/vocabularies/Seasonal';
    expect(pluck([await vault.admin.put(path, {}), await vault.admin.put(path, {})], 'status')).toEqual([201, 200]);
    const id = await put('term', {}, 'seasonal');
    expect((await vault.admin.delete(path)).body).toMatchObject({
      status: 409,
      detail: expect.stringContaining('PATCH'),
    });

    await ok(vault.admin.patch(path, { active: false }));
    const { items } = await ok(vault.anyone.get('/v1/vocabularies'));
    expect(items).toContainEqual(expect.objectContaining({ name: 'Seasonal', active: false, versions: [] }));
    expect((await read(id)).label).toBe('term');
    await expect(put('another', {}, 'seasonal')).rejects.toThrow('switched off');
    expect((await vault.admin.post(`/v1/entities/${id}/deprecate`)).status).toBe(409);
    await ok(vault.admin.patch(path, { active: true }));
    await put('another', {}, 'seasonal');
  });

  it('has subclasses of its own, and an entity keeps one that has left the list', async () => {
    await ok(vault.admin.put('/v1/vocabularies/holy', { subclasses: { person: ['saint', 'angel'] } }));
    expect((await read(await put('first', {}, 'holy'))).description.subclass).toBe('saint');
    await ok(vault.admin.put('/v1/vocabularies/holy', {}));
    await put('first', { subclass: 'saint', history: 'More' }, 'holy');
    await expect(put('second', { subclass: 'saint' }, 'holy')).rejects.toThrow('/description/subclass');
  });

  it('is written by its keepers, and only an admin names a service or changes who keeps it', async () => {
    const [curator, integrator] = [await vault.as('curator', 'MNK'), await vault.as('integrator', 'MNK')];
    const body = { description: { class: 'person', names: 'A' } };
    const service = { kind: 'sparql', url: `${vault.url()}/sparql` };
    await ok(vault.admin.post('/v1/institutions', { code: 'NEW', name: 'New' }));
    const refused = [
      await curator.put(pathOf('kept', 'TATE'), body),
      await integrator.put(pathOf('kept'), body),
      await curator.put('/v1/vocabularies/outside', { service }),
      await curator.put('/v1/vocabularies/shared', { institution: 'MNK' }),
      await curator.put('/v1/vocabularies/new', { institution: 'MNK' }),
      await curator.patch('/v1/vocabularies/TATE', { active: false }),
    ];
    expect(pluck(refused, 'status')).toEqual(refused.map(() => 403));
    await ok(integrator.put(pathOf('kept', 'MNK'), body));
    await ok(curator.put(pathOf('kept'), body));

    for (const [property, value] of Object.entries({ url: 7, kind: 'ftp', preset: 'unheard', seconds: 0 })) {
      const answer = await vault.admin.put('/v1/vocabularies/outside', { service: { ...service, [property]: value } });
      expect(pointersOf(answer)).toEqual([`/service/${property}`]);
    }
    await ok(vault.admin.put('/v1/vocabularies/outside', { service }));
    expect((await ok(curator.get('/v1/vocabularies/outside'))).service).toEqual({ kind: 'sparql' });
    expect((await ok(vault.admin.get('/v1/vocabularies/outside'))).service).toEqual(service);
    await expect(put('term', {}, 'outside')).rejects.toThrow('holds no entities');
    expect((await vault.admin.put('/v1/vocabularies/shared', { service })).status).toBe(409);
  });
});
