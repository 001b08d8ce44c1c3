import { describe, expect, it } from 'vitest';
import { ok, pluck, pointersOf } from '#test/http';
import { note, NOTE_SCHEMA, sharedVault, until } from '#test/vault';

const vault = sharedVault(({ addFormat }) => addFormat('note', NOTE_SCHEMA));
const titled = (value: string) => [{ value }];

describe('the difference between two revisions', () => {
  it('goes field by field, in either direction', async () => {
    const path = await vault.put('diff', { title: 'A', creator: 'Anon' });
    const { id } = await ok(vault.admin.post(`${path}/annotations`, note('one')));
    await ok(
      vault.admin.put('/v1/institutions/MNK/objects/diff', { core: { title: 'B', date: '1900' }, dataset: 'Prints' }),
    );
    await ok(vault.admin.put(`${path}/annotations/${id}`, { body: { text: 'one', grade: 'poor' } }));

    const graded = { field: `/annotations/${id}/body/grade`, change: 'added', after: 'poor' };
    expect((await ok(vault.anyone.get(`${path}/diff?from=2&to=5`))).changes).toEqual([
      { field: '/dataset', change: 'changed', before: 'MNK', after: 'Prints' },
      { field: '/core/title', change: 'changed', before: titled('A'), after: titled('B') },
      { field: '/core/creator', change: 'removed', before: titled('Anon') },
      { field: '/core/date', change: 'added', after: titled('1900') },
      graded,
    ]);
    expect(await ok(vault.anyone.get(`${path}/diff`))).toMatchObject({ from: 4, to: 5, changes: [graded] });
    expect((await ok(vault.anyone.get(`${path}/diff?from=2&to=1`))).changes).toMatchObject([
      { change: 'removed', before: { format: 'note' } },
    ]);
    expect((await vault.anyone.get(`${path}/diff?to=6`)).status).toBe(404);
  });
});

describe('reverting', () => {
  it('brings back a description as a new event, once for each idempotency key', async () => {
    const path = await vault.put('revert', { title: 'A' });
    await vault.put('revert', { title: 'B' });
    const revert = (revision: number, key: string) =>
      ok(vault.admin.post(`${path}/revert`, { revision }, { 'idempotency-key': key }));
    const [idle, first] = [await revert(2, 'idle'), await revert(1, 'first')];
    expect([idle, first]).toMatchObject([
      { revision: 2, changed: false },
      { revision: 3, changed: true },
    ]);
    expect((await ok(vault.anyone.get(path))).core).toEqual({ title: titled('A') });
    expect((await ok(vault.anyone.get(`${path}?revision=2`))).core).toEqual({ title: titled('B') });

    await vault.put('revert', { title: 'C' });
    expect([await revert(2, 'idle'), await revert(1, 'first')]).toEqual([idle, first]);
    expect((await ok(vault.anyone.get(path))).core).toEqual({ title: titled('C') });
  });

  it('is refused without a description to go back to, without the right, and after a withdrawal', async () => {
    const path = await vault.put('refused', { title: 'A' });
    for (const revision of [0, 2, -1, 1.5, '1'])
      expect(pointersOf(await vault.admin.post(`${path}/revert`, { revision }))).toEqual(['/revision']);
    expect((await (await vault.as('curator', 'TATE')).post(`${path}/revert`, { revision: 1 })).status).toBe(403);
    expect((await vault.admin.post(`${path}/revert`, { revision: 1 }, { 'if-match': '"0"' })).status).toBe(412);
    await ok(vault.admin.delete(path));
    expect((await vault.admin.post(`${path}/revert`, { revision: 1 })).status).toBe(410);
  });
});

const get = (url: string, headers = {}) => fetch(vault.url() + new URL(url).pathname, { headers, redirect: 'manual' });
const linksIn = (text: string | null) =>
  [...(text ?? '').matchAll(/<([^>]+)>; rel="([^"]+)"(?:; datetime="([^"]+)")?/g)].map(([, url, rel, datetime]) => ({
    url,
    rel,
    datetime,
  }));

describe('Memento', () => {
  it('leads from the IRI to the state at any second, and from each state to the others', async () => {
    const path = await vault.put('memento', { title: 'First' });
    const nextSecond = async () => {
      const now = new Date().toUTCString();
      await until(() => new Date().toUTCString() !== now);
    };
    await nextSecond();
    await ok(vault.admin.post(`${path}/premis/events`, { type: 'fix', dateTime: '2020-01-01', outcome: 'success' }));
    await vault.put('memento', { title: 'Second' });
    await nextSecond();
    await vault.put('memento', { title: 'Third' });
    const { iri } = await ok(vault.anyone.get(path));

    const original = await get(iri);
    expect([original.status, original.headers.get('memento-datetime')]).toEqual([200, null]);
    expect(original.headers.get('vary')).toContain('accept-datetime');
    expect(linksIn(original.headers.get('link'))).toEqual([
      { url: iri, rel: 'original timegate' },
      { url: `${iri}/timemap`, rel: 'timemap' },
      { url: `${iri.replace('/id/object/', '/annotations/')}/`, rel: 'http://www.w3.org/ns/oa#annotationService' },
    ]);

    const timeMap = await get(`${iri}/timemap`);
    expect(timeMap.headers.get('content-type')).toContain('application/link-format');
    const links = linksIn(await timeMap.text());
    expect(pluck(links, 'rel')).toEqual(['original', 'timegate', 'self', 'first memento', 'memento', 'last memento']);

    const [first, second, third] = links.slice(3);
    for (const [wanted, memento, title] of [
      ['Thu, 01 Jan 1970 00:00:00 GMT', first, 'First'],
      [second?.datetime, second, 'Second'],
      ['Fri, 31 Dec 9999 23:59:59 GMT', third, 'Third'],
    ] as const) {
      const gate = await get(iri, { 'accept-datetime': wanted });
      expect([gate.status, gate.headers.get('location'), gate.headers.get('memento-datetime')]).toEqual([
        302,
        memento?.url,
        null,
      ]);
      const state = await get(memento?.url ?? '');
      expect(state.headers.get('memento-datetime')).toBe(memento?.datetime);
      expect(state.headers.get('vary')).not.toContain('accept-datetime');
      expect(await state.text()).toContain(`rdfs:label "${title}"`);
    }
    const around = linksIn((await get(second?.url ?? '')).headers.get('link'));
    expect(pluck(around, 'rel')).toEqual([
      'original timegate',
      'timemap',
      'first prev memento',
      'next last memento',
      'memento',
    ]);
  });

  it.each(['2025-03-31T14:30:00Z', 'Mon, 31 Feb 2025 14:30:00 GMT', 'Mon, 31 Mar 2025 14:30:00 CET', 'Invalid Date'])(
    'refuses the Accept-Datetime "%s"',
    async (wanted) => {
      const { iri } = await ok(vault.anyone.get(await vault.put('gate')));
      const gate = await get(iri, { 'accept-datetime': wanted });
      expect([gate.status, linksIn(gate.headers.get('link'))[0]?.url]).toEqual([400, iri]);
    },
  );
});

describe('the past', () => {
  it('shows the public nothing that is private, held, pending or since retracted', async () => {
    const path = await vault.put('hidden', { title: 'Open' });
    const annotations = `${path}/annotations`;
    await ok(vault.admin.post(annotations, { format: 'note', body: { text: 'shown', donor: 'secret donor' } }));
    await ok(vault.admin.post(annotations, { format: 'unheard', body: { text: 'secret held' }, hold: true }));
    await ok((await vault.as('contributor')).post(annotations, note('secret pending')));
    const { id } = await ok(vault.admin.post(annotations, note('secret retracted')));
    const { revision } = await ok(vault.admin.delete(`${annotations}/${id}`));
    const iri = path.replace('/v1/objects', '/id/object');

    const seenBy = async (client: typeof vault.admin) => {
      const answers = [];
      for (let at = 0; at <= revision; at++) {
        for (const route of [`${path}/diff?from=0&to=${at}`, `${path}?revision=${at}`, `${iri}/memento/${at}`]) {
          answers.push(await client.get(route), await client.get(route, { accept: 'application/json' }));
        }
      }
      expect(new Set(pluck(answers, 'status'))).toEqual(new Set([200]));
      return new Set(
        pluck(answers, 'text')
          .join()
          .match(/shown|secret \w+/g),
      );
    };
    expect(await seenBy(vault.anyone)).toEqual(new Set(['shown']));
    expect((await seenBy(vault.admin)).size).toBe(5);
    expect((await vault.anyone.get(`${iri}/timemap`)).text.match(/memento\/\d/g)).toEqual([
      'memento/1',
      'memento/2',
      'memento/6',
    ]);
  });

  it('of a withdrawn object is for archivists, and its time away stays closed', async () => {
    const path = await vault.put('withdrawn', { title: 'A' });
    const iri = path.replace('/v1/objects', '/id/object');
    await ok(vault.admin.delete(path));
    const routes = [`${path}/diff`, `${iri}/timemap`, `${iri}/memento/1`, `${iri}/memento/2`];
    const statusesFor = async (client: typeof vault.admin) =>
      pluck(await Promise.all(routes.map((route) => client.get(route))), 'status');
    expect(await statusesFor(vault.anyone)).toEqual([410, 410, 410, 410]);
    expect(await statusesFor(await vault.as('archivist'))).toEqual([200, 200, 200, 410]);

    await vault.put('withdrawn', { title: 'A' });
    expect(await statusesFor(vault.anyone)).toEqual([200, 200, 200, 410]);
  });

  it('keeps from the public what was written while the object was away, once it is back', async () => {
    const file = 'id,title,other\naway,Before,Meanwhile';
    await vault.import(file, 'institution=MNK&map=title=title');
    const path = `/v1/objects/${(await ok(vault.admin.get('/v1/institutions/MNK/objects/away'))).id}`;
    const { position } = await ok(vault.admin.delete(path));
    await vault.import(file, 'institution=MNK&map=title=other');
    const event = { type: 'fix', dateTime: '2024-01-01', outcome: 'fail', detail: 'Meanwhile' };
    await ok(vault.admin.post(`${path}/premis/events`, event));
    await vault.put('away', { title: 'After' });

    const past = [3, 4, 5, 6, 7].map((revision) => `${path}?revision=${revision}`);
    for (const route of [`${path}/history`, `${path}/premis`, `/v1/events?cursor=${position}`]) {
      expect((await vault.admin.get(route)).text).toContain('Meanwhile');
      expect((await vault.anyone.get(route)).text).not.toContain('Meanwhile');
    }
    const answers = await Promise.all(past.map((route) => vault.anyone.get(route)));
    expect(pluck(answers, 'status')).toEqual([410, 410, 410, 410, 200]);
    expect((await ok(vault.anyone.get(`${path}/diff`))).changes).toEqual([
      { field: '/core/title', change: 'changed', before: titled('Before'), after: titled('After') },
    ]);
  });
});
