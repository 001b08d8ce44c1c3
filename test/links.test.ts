import { randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { ok, pluck, pointersOf } from '#test/http';
import { idOf, reviewVault } from '#test/review';

const { vault, people, decide, proposeOn } = reviewVault();
const linkOf = (path: string, type: string, target: string) => `${path}/links/${type}/${idOf(target)}`;
const objects = (name: string, ...institutions: string[]) =>
  Promise.all(institutions.map((code, index) => vault.put(`${name}${index}`, {}, code)));

async function linksOf(path: string) {
  const { position } = await ok(vault.admin.get('/v1/review'));
  const { items } = await ok(vault.anyone.get(`${path}/links?minPosition=${position}`));
  return items.map(({ type, object }: { type: string; object: { localId: string } }) => `${type} ${object.localId}`);
}

async function storedOn(path: string) {
  const { items } = await ok(vault.admin.get(`${path}/history`));
  return items.filter(({ type }: { type: string }) => /^Link(Stated|Ended)/.test(type));
}

it('stores a link on its source under the declared name, by whichever name it is made and ended', async () => {
  const [whole = '', part = ''] = await objects('wing', 'MNK', 'MNK');
  const details = { order: 2, period: { value: '1920-1939' }, note: 'The left wing' };
  const made = await people.integrator.put(linkOf(whole, 'hasPart', part), details);
  expect([made.status, made.body.id, made.headers.get('etag')]).toEqual([201, idOf(part), null]);
  expect(pluck(await storedOn(part), 'data')).toEqual([{ type: 'partOf', target: idOf(whole), ...details }]);
  expect([await linksOf(whole), await linksOf(part)]).toEqual([['hasPart wing1'], ['partOf wing0']]);

  const same = await people.integrator.put(linkOf(part, 'partOf', whole), details);
  expect([same.status, same.body.changed, same.headers.get('etag')]).toEqual([200, false, '"2"']);
  expect(await people.integrator.put(linkOf(part, 'partOf', whole))).toMatchObject({
    status: 200,
    body: { changed: true },
  });

  const end = () => ok(people.integrator.delete(linkOf(whole, 'hasPart', part)));
  expect([(await end()).changed, (await end()).changed, await linksOf(whole)]).toEqual([true, false, []]);
});

it("is for the staff of the source's institution, and honours If-Match", async () => {
  const [ours = '', theirs = ''] = await objects('copy', 'MNK', 'TATE');
  const link = linkOf(ours, 'versionOf', theirs);
  for (const client of [people.author, people.foreignCurator]) expect((await client.put(link)).status).toBe(403);
  expect((await people.curator.put(linkOf(ours, 'hasVersion', theirs))).status).toBe(403);
  expect((await people.curator.put(link, {}, { 'if-match': '"0"' })).status).toBe(412);
  expect((await people.curator.put(link, {}, { 'if-match': '"1"' })).status).toBe(201);

  const inverse = linkOf(theirs, 'hasVersion', ours);
  expect((await people.foreignCurator.delete(inverse)).status).toBe(403);
  expect((await people.curator.delete(inverse, { 'if-match': '"2"' })).status).toBe(412);
  expect((await people.curator.delete(inverse, { 'if-match': '"1"' })).body.changed).toBe(true);
});

it('says what is wrong with a link, and warns of a target that cannot be shown', async () => {
  const [path = '', other = ''] = await objects('faulty', 'MNK', 'MNK');
  const put = (type: string, target: string, body?: object) => people.curator.put(linkOf(path, type, target), body);
  expect((await put('sameAs', path)).body).toMatchObject({ status: 422, detail: expect.stringContaining('itself') });
  expect((await put('broader', other)).body).toMatchObject({ status: 422, detail: expect.stringContaining('partOf') });
  const period = { value: 'then', earliest: '1900-02-30' };
  expect(pointersOf(await put('partOf', other, { order: 0, note: '', period }))).toEqual([
    '/note',
    '/order',
    '/period/earliest',
  ]);
  expect((await put('hasPart', randomUUID())).status).toBe(404);
  await ok(vault.admin.put('/v1/vocabularies/places', {}));
  const place = await ok(
    vault.admin.put('/v1/vocabularies/places/entities/1', { description: { class: 'place', names: 'Łódź' } }),
  );
  expect((await put('related', place.id)).body).toMatchObject({
    status: 422,
    detail: expect.stringContaining('entity'),
  });
  expect(await storedOn(path)).toEqual([]);

  expect((await put('partOf', randomUUID())).body.warning).toContain('does not exist');
  await ok(vault.admin.delete(path));
  expect((await put('related', other)).status).toBe(410);
  expect((await people.curator.put(linkOf(other, 'hasPart', path))).status).toBe(410);
});

it('closes no ring of parts: by hand, by two requests at once, or by a proposal', async () => {
  const [a = '', b = '', c = '', d = '', e = ''] = await objects('ring', 'MNK', 'MNK', 'MNK', 'MNK', 'MNK');
  const partOf = (part: string, whole: string) => people.curator.put(linkOf(part, 'partOf', whole));
  await ok(partOf(a, b));
  await ok(partOf(b, c));
  await ok(partOf(a, c));
  expect((await partOf(c, a)).status).toBe(409);
  expect((await people.curator.put(linkOf(a, 'hasPart', b))).status).toBe(409);
  expect(pluck(await Promise.all([partOf(d, e), partOf(e, d)]), 'status')).toEqual(expect.arrayContaining([201, 409]));

  const [proposal = ''] = await proposeOn(c, [{ link: { type: 'partOf', target: idOf(a) } }]);
  expect((await decide(c, proposal)).status).toBe(409);
  expect(await storedOn(c)).toEqual([]);
});

it('stores a symmetric link once, and ends it from either end', async () => {
  const [ours = '', theirs = ''] = await objects('twin', 'MNK', 'TATE');
  const [forth, back] = [linkOf(ours, 'sameAs', theirs), linkOf(theirs, 'sameAs', ours)];
  await ok(people.curator.put(forth));
  expect(await ok(people.foreignCurator.put(back))).toMatchObject({ id: idOf(ours), changed: false });
  expect((await people.foreignCurator.put(back, { note: 'Ours' })).status).toBe(403);
  expect([await linksOf(ours), await linksOf(theirs)]).toEqual([['sameAs twin1'], ['sameAs twin0']]);

  expect((await people.foreignCurator.delete(back)).status).toBe(403);
  expect(await ok(people.curator.delete(back))).toMatchObject({ id: idOf(ours), changed: true });
  expect([await linksOf(ours), await storedOn(theirs)]).toEqual([[], []]);
});

it('makes one link of two proposals that mirror each other, and ends it when they are rejected', async () => {
  const [a = '', b = ''] = await objects('mirror', 'MNK', 'TATE');
  await proposeOn(a, [{ link: { type: 'sameAs', target: idOf(b) }, definition: 'mirror' }]);
  await proposeOn(b, [{ link: { type: 'sameAs', target: idOf(a) }, definition: 'mirror' }]);
  const all = (decision: string) =>
    ok(vault.admin.post('/v1/review', { decision, reason: 'Seen', filter: { definition: 'mirror', status: 'all' } }));
  expect(await linksOf(a)).toEqual([]);

  expect(await all('accept')).toMatchObject({ changed: 2 });
  expect([[...(await storedOn(a)), ...(await storedOn(b))].length, await linksOf(a)]).toEqual([1, ['sameAs mirror1']]);
  expect(await all('reject')).toMatchObject({ changed: 2 });
  expect(await linksOf(a)).toEqual([]);
});

it('lets no import undo what was done to links by hand', async () => {
  const unit = (id: string) => `<c><did><unitid>${id}</unitid><unittitle>${id}</unittitle></did></c>`;
  const findingAid = (...ids: string[]) =>
    `<ead><eadheader><eadid>papers</eadid></eadheader><archdesc><did><unitid>papers</unitid></did>
     <dsc>${ids.map(unit).join('')}</dsc></archdesc></ead>`;
  const load = (file: string) => vault.import(file, 'institution=MNK');
  await load(findingAid('ended', 'noted', 'plain'));
  const byTitle = new Map<string, string>();
  const { items } = await vault.search('filter=institution:MNK&q=ended+OR+noted+OR+plain');
  for (const { id, title } of items) byTitle.set(title, `/v1/objects/${id}`);
  const [ended = '', noted = '', plain = ''] = ['ended', 'noted', 'plain'].map((title) => byTitle.get(title));
  const papers = (await storedOn(plain))[0].data.target;

  await ok(people.curator.delete(linkOf(ended, 'partOf', papers)));
  await ok(people.curator.put(linkOf(noted, 'partOf', papers), { note: 'Misfiled' }));
  await ok(people.curator.put(linkOf(plain, 'related', noted)));
  expect(await load(findingAid('ended', 'noted', 'plain'))).toMatchObject({ updated: 0, unchanged: 4 });

  await load(findingAid('plain', 'noted', 'ended'));
  const last = await Promise.all([ended, noted, plain].map(async (path) => (await storedOn(path)).at(-1)));
  expect(last).toMatchObject([{ type: 'LinkEnded' }, { data: { note: 'Misfiled' } }, { data: { order: 1 } }]);
  expect(await linksOf(plain)).toEqual([expect.stringMatching(/^partOf/), expect.stringMatching(/^related/)]);
});
