import { describe, expect, it } from 'vitest';
import { ok, pluck, pointersOf } from '#test/http';
import { sharedVault } from '#test/vault';

const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const ids = { matejko: '', elder: '', younger: '', oils: '', paintings: '' };

const put = async (scheme: string, localId: string, description: object): Promise<string> =>
  (await ok(vault.admin.put(`/v1/vocabularies/${scheme}/entities/${localId}`, { description }))).id;
const named = (main: string, secondary?: string) => ({ main, secondary, rules: 'RDA', preferred: true });
const person = (main: string, secondary: string, rest = {}) => ({
  class: 'person',
  names: [named(main, secondary)],
  ...rest,
});

const vault = sharedVault(async ({ admin }) => {
  for (const name of ['artists', 'types', 'guests']) await ok(admin.put(`/v1/vocabularies/${name}`, {}));
  ids.matejko = await put('artists', 'JM', {
    class: 'person',
    names: [named('Matejko', 'Jan'), { main: 'Mateyko', rules: 'RDA', hidden: true }],
    dating: { value: '1838-1893' },
    characterisation: 'Painter of <script>history</script>.',
    identifiers: [{ scheme: 'viaf', value: '123' }],
    privateNotes: [{ value: 'Secret' }],
  });
  ids.elder = await put('artists', 'AS1', person('Stokes', 'Adrian', { dating: { value: '1854-1935' } }));
  ids.younger = await put(
    'artists',
    'AS2',
    person('Stokes', 'Adrian', { events: [{ marks: 'beginning', dating: { value: '1902-10-27' } }] }),
  );
  ids.paintings = await put('types', 'p', { class: 'concept', names: [named('paintings')] });
  ids.oils = await put('types', 'o', { class: 'concept', names: [named('oil paintings')] });
  await ok(admin.put(`/v1/entities/${ids.oils}/links/broader/${ids.paintings}`));
});

const lookUp = async (scheme: string, text: string, client = vault.anyone) =>
  (await ok(client.get(`/v1/vocabularies/${scheme}/lookup?q=${encodeURIComponent(text)}`))).items;
const form = (name: string, value: unknown) => new URLSearchParams({ [name]: JSON.stringify(value) }).toString();
const reconcile = (queries: unknown, path = '/reconcile') => vault.anyone.post(path, form('queries', queries), FORM);
/** A manifest names the base URL, which is not where a test's server listens. */
const follow = (url: string) => vault.anyone.get(url.replace(/^http:\/\/[^/]+/, ''));

describe('a look-up', () => {
  it('finds a term by its name, local ID, IRI or outside identifier', async () => {
    const [found] = await lookUp('artists', 'Jana Matejki (1838-1893)');
    expect(found).toMatchObject({ entity: ids.matejko, label: 'Matejko, Jan', confident: true, exact: false });
    for (const text of ['Matejko, Jan', 'JM', found.iri, 'http://viaf.org/viaf/123'])
      expect(await lookUp('ARTISTS', text), text).toMatchObject([{ entity: ids.matejko, exact: true }]);
    expect(await lookUp('types', 'Matejko, Jan')).toEqual([]);
  });

  it('follows edits, mergers, deprecation and restoring at once', async () => {
    const entitiesFor = async (scheme: string, text: string) => pluck(await lookUp(scheme, text), 'entity');
    const act = (id: string, action: string, body = {}) => ok(vault.admin.post(`/v1/entities/${id}/${action}`, body));
    const olga = await put('artists', 'OB', person('Boznańska', 'Olga'));
    const guest = await put('guests', 'G', person('Nowak', 'Anna'));
    expect(await entitiesFor('guests', 'Anna Nowak')).toEqual([guest]);

    await act(guest, 'merge', { into: olga });
    for (const [scheme, text] of [
      ['guests', 'Anna Nowak'],
      ['guests', 'G'],
      ['artists', 'Anna Nowak'],
    ] as const)
      expect(await entitiesFor(scheme, text)).toEqual([olga]);

    await act(guest, 'restore');
    expect([
      await entitiesFor('guests', 'Anna Nowak'),
      await entitiesFor('artists', 'Anna Nowak'),
      await entitiesFor('guests', 'Olga Boznańska'),
    ]).toEqual([[guest], [], []]);

    await put('guests', 'G', person('Kowal', 'Ewa'));
    expect([await entitiesFor('guests', 'Anna Nowak'), await entitiesFor('guests', 'Ewa Kowal')]).toEqual([
      [],
      [guest],
    ]);
    await act(guest, 'deprecate');
    expect(await entitiesFor('guests', 'Ewa Kowal')).toEqual([]);
  });

  it('leaves out a vocabulary that is switched off', async () => {
    await ok(vault.admin.put('/v1/vocabularies/old', {}));
    const id = await put('old', '1', person('Wyspiański', 'Stanisław'));
    const query = { q: { query: 'Stanisław Wyspiański' } };
    expect(pluck((await ok(reconcile(query))).q.result, 'id')).toEqual([id]);

    await ok(vault.admin.patch('/v1/vocabularies/old', { active: false }));
    expect((await ok(reconcile(query))).q.result).toEqual([]);
    for (const path of ['/reconcile/old', '/v1/vocabularies/old/lookup?q=x'])
      expect((await vault.anyone.get(path)).body).toMatchObject({
        status: 409,
        detail: expect.stringContaining('switched off'),
      });
  });

  it("reaches an outside vocabulary, here the vault's own service, and only with a key", async () => {
    await ok(
      vault.admin.put('/v1/vocabularies/mirror', {
        service: { kind: 'reconciliation', url: `${vault.url()}/reconcile/artists` },
      }),
    );
    const [{ iri, score }] = await lookUp('artists', 'Jana Matejki');
    expect(await lookUp('mirror', 'Jana Matejki', vault.admin)).toMatchObject([{ vocabulary: 'mirror', iri, score }]);
    expect(await lookUp('mirror', iri, vault.admin)).toMatchObject([{ iri, exact: true }]);
    expect(pluck(await lookUp('mirror', 'Adrian Stokes', vault.admin), 'confident')).toEqual([false, false]);
    expect((await vault.anyone.get('/v1/vocabularies/mirror/lookup?q=x')).status).toBe(401);
    expect((await vault.anyone.get('/reconcile/mirror')).status).toBe(404);
  });
});

describe('the Reconciliation API', () => {
  it('answers a batch by POST and by GET, and matches only what is confident', async () => {
    const queries = {
      plain: { query: 'Jan Matejko', type: 'person', type_strict: 'should' },
      namesakes: { query: 'Adrian Stokes' },
      limited: { query: 'Adrian Stokes', limit: 1 },
      born: { query: 'Adrian Stokes', properties: [{ pid: 'born', v: 1902 }] },
      dated: { query: 'Adrian Stokes', properties: [{ pid: 'dates', v: ['1854–1935', ''] }] },
      identified: { properties: [{ pid: 'viaf', v: '123' }] },
      mistyped: { query: 'Jan Matejko', type: ['place', 'concept'] },
      empty: { query: '' },
    };
    const results = await ok(reconcile(queries));
    expect(results).toMatchObject({
      plain: {
        result: [
          { id: ids.matejko, name: 'Matejko, Jan', type: [{ id: 'person', name: 'Person' }], score: 99, match: true },
        ],
      },
      namesakes: { result: [{ match: false }, { match: false }] },
      limited: { result: [{ match: false }] },
      born: { result: [{ id: ids.younger, match: true }] },
      dated: { result: [{ id: ids.elder, match: true }] },
      identified: { result: [{ id: ids.matejko, match: true }] },
      mistyped: { result: [] },
      empty: { result: [] },
    });
    expect(await ok(vault.anyone.get(`/reconcile/artists?${form('queries', queries)}`))).toEqual(results);
    expect((await ok(reconcile(queries, '/reconcile/types'))).plain.result).toEqual([]);
  });

  it.each(['/reconcile', '/reconcile/artists'])('has a manifest at %s whose every service answers', async (path) => {
    const { versions, view, preview, suggest, extend } = await ok(vault.anyone.get(path));
    const ask = async (service: Record<string, string>, parameters: string) =>
      ok(follow(`${service.service_url}${service.service_path}?${parameters}`));
    expect(versions).toEqual(['0.2']);
    expect(view.url.replace('{{id}}', ids.matejko)).toBe((await lookUp('artists', 'JM'))[0].iri);
    expect(pluck((await ask(suggest.entity, 'prefix=jan+mat')).result, 'id')).toEqual([ids.matejko]);
    expect(pluck((await ask(suggest.entity, `prefix=${ids.elder}`)).result, 'id')).toEqual([ids.elder]);
    expect((await ask(suggest.entity, 'prefix=stok&cursor=1')).result).toHaveLength(1);
    expect((await ask(suggest.type, 'prefix=corp')).result).toEqual([{ id: 'body', name: 'Corporate body' }]);
    expect(pluck((await ask(suggest.property, 'prefix=birth')).result, 'id')).toEqual(['born']);
    const proposed = pluck((await ask(extend.propose_properties, 'type=place')).properties, 'id');
    expect([proposed.includes('latitude'), proposed.includes('orcid')]).toEqual([true, false]);

    const page = await follow(preview.url.replace('{{id}}', ids.matejko));
    expect(page.headers.get('content-type')).toContain('text/html');
    expect(page.text).toContain('&lt;script>history');
    expect(page.text).not.toMatch(/<script|Secret|Mateyko/);
  });

  it('extends entities with their public data', async () => {
    const properties = ['names', 'dates', 'identifier', 'broader'].map((id) => ({ id }));
    const { meta, rows } = await ok(
      vault.anyone.post('/reconcile', form('extend', { ids: [ids.matejko, ids.oils, 'none'], properties }), FORM),
    );
    const blank = { names: [], dates: [], identifier: [], broader: [] };
    expect(meta).toMatchObject(properties);
    expect(rows).toEqual({
      [ids.matejko]: {
        ...blank,
        names: [{ str: 'Matejko, Jan' }],
        dates: [{ str: '1838-1893' }],
        identifier: [{ str: 'http://viaf.org/viaf/123' }],
      },
      [ids.oils]: { ...blank, names: [{ str: 'oil paintings' }], broader: [{ id: ids.paintings, name: 'paintings' }] },
      none: blank,
    });
  });

  it('is open to pages of other sites', async () => {
    for (const path of ['/reconcile', '/reconcile/artists', '/reconcile/_/suggest/entity']) {
      const answers = [await vault.anyone.send('OPTIONS', path), await vault.anyone.get(path)];
      expect(answers.map(({ status, headers }) => [status, headers.get('access-control-allow-origin')])).toEqual([
        [204, '*'],
        [200, '*'],
      ]);
    }
  });

  it('says what is wrong with a request', async () => {
    const faulty = await reconcile({
      a: { query: 1, type: 'painter', limit: 0, properties: [{ pid: 'height', v: 1 }] },
      b: 'x',
    });
    expect(faulty.status).toBe(400);
    expect(pointersOf(faulty)).toEqual([
      '/queries/a/limit',
      '/queries/a/properties/0/pid',
      '/queries/a/query',
      '/queries/a/type',
      '/queries/b',
    ]);
    expect((await vault.anyone.get('/reconcile?queries={')).body.detail).toContain('"queries" is not JSON');
    expect((await vault.anyone.post('/reconcile', { queries: {} })).status).toBe(415);
    expect(
      (await reconcile(Object.fromEntries(Array.from({ length: 101 }, (_, n) => [n, { query: 'x' }])))).status,
    ).toBe(413);
    for (const path of ['/reconcile/nothing', '/reconcile/_/preview?id=1'])
      expect((await vault.anyone.get(path)).status).toBe(404);
  });
});
