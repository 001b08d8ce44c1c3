import { afterEach, expect, it } from 'vitest';
import { ok, pluck, pointersOf } from '#test/http';
import { proposalsIn } from '#test/proposals';
import { note, NOTE_SCHEMA, sharedVault } from '#test/vault';

const vault = sharedVault(({ addFormat }) => addFormat('note', NOTE_SCHEMA));
const { caughtUp, statusOf, queue, decide, person } = proposalsIn(vault);

const defined: string[] = [];
async function define(name: string, definition: object) {
  const path = `/v1/aggregations/${name}`;
  await ok(vault.admin.put(path, definition));
  defined.push(path);
  return path;
}
afterEach(async () => {
  for (const path of defined.splice(0)) await vault.admin.delete(path);
  await caughtUp();
});

/** The institution goes by the first letter of the local ID. */
const put = (localId: string, core: object = {}) => vault.put(localId, core, localId.startsWith('t') ? 'TATE' : 'MNK');
const pairs = async () =>
  (await queue('kind=link')).map(({ object, link }) => `${object.localId} > ${link.target.localId}`).sort();

const objectCount = async () => (await vault.events()).filter(({ type }) => type === 'ObjectRegistered').length;
/** The rows that an aggregation keeps, and the visits that it has made. */
async function booksOf(name: string) {
  const [books] = await vault.sql(`
    select visits, (select count(*)::integer from hv_proposers.members where run = id) as members
    from hv_proposers.runs where task = 'aggregations ${name}'`);
  return books;
}

it('is refused with every fault', async () => {
  const answer = await vault.admin.put('/v1/aggregations/bad', {
    fields: ['title', 'note.donor'],
    linkType: 'broader',
    within: 'yes',
    maxShared: 2.5,
  });
  expect([answer.status, pointersOf(answer)]).toEqual([422, ['/fields/1', '/linkType', '/maxShared', '/within']]);
});

it('links objects of different institutions that share a value in every field, from the newer to the older', async () => {
  await put('m1', { title: ['Stańczyk', 'The Jester'], type: 'Obraz' });
  await put('m2', { title: 'Stanczyk', type: 'obraz' });
  await put('t1', { title: 'Stańczyk', type: 'Print' });
  const path = await define('works', { fields: ['title', 'type'], linkType: 'sameAs' });
  expect(await pairs()).toEqual([]);

  await put('t2', { title: '"The jester."', type: 'OBRAZ' });
  expect(await queue('kind=link')).toMatchObject([
    {
      object: { localId: 't2' },
      link: { type: 'sameAs' },
      score: 0.83,
      reason: 'Both have the same title ""The jester."" and type "OBRAZ". No other object has.',
    },
  ]);
  await ok(vault.admin.put(path, { fields: ['title', 'type'], linkType: 'sameAs', within: true }));
  expect(await pairs()).toEqual(['m2 > m1', 't2 > m1']);
  await ok(vault.admin.delete(path));
  expect(await pairs()).toEqual([]);
});

it('proposes a pair once, at the end of whoever defined it, and not after a rejection or beside a link', async () => {
  const paths: Record<string, string> = {};
  for (const n of [1, 2, 3])
    for (const owner of 'mt') paths[owner + n] = await put(`${owner}-once-${n}`, { identifier: `shared ${n}` });
  await ok(vault.admin.put(`${paths.t3}/links/related/${paths.m3?.split('/').at(-1)}`, {}));
  const ours = await define('ours', { fields: ['identifier'], institution: 'MNK' });
  expect(await pairs()).toEqual(['m-once-1 > t-once-1', 'm-once-2 > t-once-2']);
  await define('theirs', { fields: ['identifier'], institution: 'TATE' });
  expect(await pairs()).toEqual(['m-once-1 > t-once-1', 'm-once-2 > t-once-2']);

  for (const item of await queue(`object=${paths.m1?.split('/').at(-1)}`)) await decide(item, 'reject');
  await ok(vault.admin.delete(ours));
  await caughtUp();
  expect(await pairs()).toEqual(['t-once-2 > m-once-2']);

  await ok(vault.admin.put(`${paths.m2}/links/related/${paths.t2?.split('/').at(-1)}`, {}));
  expect(await pairs()).toEqual([]);
});

it('proposes a pair once when two definitions meet it at the same time', async () => {
  for (const institution of ['MNK', 'TATE']) await define(institution, { fields: ['rights'], institution });
  await caughtUp();
  const rows = Array.from({ length: 20 }, (_, n) => `race-${n},Licence ${n}\n`).join('');
  await Promise.all(['MNK', 'TATE'].map((code) => vault.import(`id,rights\n${rows}`, `institution=${code}`)));
  const items = await queue('kind=link');
  expect(items.map(({ object }) => object.localId).sort()).toEqual(
    Array.from({ length: 20 }, (_, n) => `race-${n}`).sort(),
  );
});

it('lets a link lapse when its target changes or is withdrawn, and proposes it again when that is back', async () => {
  await put('m-source', { source: 'Sale of 1901' });
  const target = await put('t-target', { source: 'Sale of 1901' });
  await define('sales', { fields: ['source'], institution: 'MNK' });
  expect(await pairs()).toEqual(['m-source > t-target']);
  await put('t-target', { source: 'Sale of 1902' });
  expect(await pairs()).toEqual([]);
  await put('t-target', { source: 'Sale of 1901' });
  expect(await pairs()).toEqual(['m-source > t-target']);
  await ok(vault.admin.delete(target));
  expect(await pairs()).toEqual([]);
});

it('compares only public annotations, and quotes none', async () => {
  const [first, second, third] = [await put('m-note'), await put('t-note'), await put('t-pending')];
  for (const path of [first, second]) await ok(vault.admin.post(`${path}/annotations`, note('Blue seal')));
  await ok((await vault.as('contributor')).post(`${third}/annotations`, note('Blue seal')));
  await define('notes', { fields: ['note.text'] });
  expect(await pairs()).toEqual(['t-note > m-note']);
  expect(pluck(await queue('kind=link'), 'reason')).toEqual(['Both have the same note.text. No other object has.']);
});

it('takes two spellings of one entity for the same, also after a merger, and two namesakes for different', async () => {
  await ok(vault.admin.put('/v1/vocabularies/people', {}));
  const [matejko, double] = [await person('people', '1', 'Matejko, Jan'), await person('people', '2', 'Mateyko')];
  const [elder, younger] = [await person('people', '3', 'Nowak, Jan'), await person('people', '4', 'Nowak, Jan')];
  await define('creators', { fields: ['creator'] });
  for (const [localId, text, entity] of [
    ['m-inverted', 'Matejko, Jan', matejko],
    ['t-dated', 'Jan Matejko (1838-1893)', matejko],
    ['t-double', 'Mateyko', double],
    ['m-elder', 'Jan Nowak', elder],
    ['t-younger', 'Jan Nowak', younger],
  ] as const) {
    const path = await put(localId, { creator: text });
    await ok(vault.admin.post(`${path}/matches`, { field: 'creator', text, entity }));
  }
  expect(await pairs()).toEqual(['t-dated > m-inverted']);
  await ok(vault.admin.post(`/v1/entities/${double}/merge`, { into: matejko }));
  expect(await pairs()).toEqual(['t-dated > m-inverted', 't-double > m-inverted']);
});

it('reports a value once it is too common, and links by it again when it no longer is', async () => {
  const path = await define('places', { fields: ['place'], maxShared: 2 });
  for (const localId of ['m-place', 't-place']) await put(localId, { place: 'Kraków' });
  expect(await pairs()).toEqual(['t-place > m-place']);
  await put('t-third', { place: 'Kraków' });
  expect(await pairs()).toEqual([]);
  expect((await statusOf(path)).tooCommon).toEqual({ total: 1, items: [{ values: ['Kraków'], objects: 3 }] });
  await put('t-third', {});
  expect(await pairs()).toEqual(['t-place > m-place']);
  expect((await statusOf(path)).tooCommon.total).toBe(0);
});

it('visits each object once for a value that all share, and still finds those that another field tells apart', async () => {
  const rows = Array.from({ length: 150 }, (_, n) => `common-${n},Turner,${n === 7 ? 'Norham' : 'Sketch'}\n`).join('');
  for (const code of ['MNK', 'TATE']) await vault.import(`id,publisher,coverage\n${rows}`, `institution=${code}`);
  const status = await statusOf(await define('common', { fields: ['publisher', 'coverage'], within: true }));
  expect(status).toMatchObject({ proposed: 1, tooCommon: { items: [{ values: ['Turner', 'Sketch'], objects: 298 }] } });
  expect(await booksOf('common')).toEqual({ members: 300, visits: (await objectCount()) + 2 });
});

it('bounds the work on objects with hundreds of values in each field, and says which they are', async () => {
  const values = Array.from({ length: 300 }, (_, n) => `Word ${n}`);
  const wide = [];
  for (const localId of ['m-wide', 't-wide'])
    wide.push(await put(localId, { subject: values, relation: values, format: values }));
  const path = await define('wide', { fields: ['subject', 'relation', 'format'] });
  expect(await pairs()).toEqual(['t-wide > m-wide']);
  const { tooMany } = await statusOf(path);
  expect(tooMany.items).toEqual(wide.sort().map((each) => ({ object: each.split('/').at(-1), of: 'values' })));
  expect(await booksOf('wide')).toEqual({ members: 2 * 6 ** 3, visits: (await objectCount()) + 2 });
});

it('proposes at most 100 links for one object', async () => {
  const values = Array.from({ length: 110 }, (_, n) => `Theme ${n}`);
  await vault.import(
    `id,description\n${values.map((value, n) => `spoke-${n},${value}\n`).join('')}`,
    'institution=TATE',
  );
  const hub = await put('m-hub', { description: values });
  const status = await statusOf(await define('hub', { fields: ['description'], institution: 'MNK' }));
  expect(status).toMatchObject({
    proposed: 100,
    tooMany: { items: [{ object: hub.split('/').at(-1), of: 'partners' }] },
  });
});
