import { readdirSync, rmSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { ndjson, ok } from '#test/http';
import { openVault, until } from '#test/vault';

const FILE = 'nr,name,tags,price\n1,Harbour,sea|boat,900\n2,Field,,\n3,Mill,river,50\n';
const OPTIONS = 'institution=MNK&idColumn=nr&map=title=name&map=subject=tags&split=|&as=row';
const FIRST = '/v1/institutions/MNK/objects/1';

it('fills the core, and keeps each whole row and the file itself', async () => {
  const vault = await openVault();
  const file = gzipSync(FILE);
  const run = await vault.import(file, OPTIONS);
  expect(run).toMatchObject({ state: 'finished', read: 3, created: 3, rejected: 0, warnings: [] });

  const row = { nr: '1', name: 'Harbour', tags: ['sea', 'boat'], price: '900' };
  expect(await ok(vault.admin.get(FIRST))).toMatchObject({
    core: { title: [{ value: 'Harbour' }], subject: [{ value: 'sea' }, { value: 'boat' }] },
    annotations: [{ format: 'row', status: 'held', kept: true, body: row }],
  });

  const original = `/v1/imports/${run.id}/original`;
  expect((await (await vault.as('archivist')).get(original)).bytes).toEqual(file);
  expect([
    (await vault.anyone.get(original)).status,
    (await (await vault.as('curator', 'TATE')).get(original)).status,
  ]).toEqual([401, 403]);

  await vault.addFormat('row', { properties: { tags: { type: 'array' } } });
  expect((await ok(vault.anyone.get(FIRST))).annotations[0].body).toEqual({ tags: row.tags });
});

it('says so when an original is missing from the data folder', async () => {
  const vault = await openVault();
  const { id } = await vault.import(FILE, OPTIONS);
  rmSync(`${vault.dataFolder}/originals`, { recursive: true });
  expect(await ok(vault.admin.get(`/v1/imports/${id}`))).toMatchObject({
    created: 3,
    warnings: [expect.stringContaining('not among the originals')],
  });
  expect((await vault.admin.get(`/v1/imports/${id}/original`)).status).toBe(404);
});

it('changes no object for the same file, and one for one changed cell, whoever imports', async () => {
  const vault = await openVault();
  const objectEvents = async () => (await vault.events()).filter(({ stream }) => stream.startsWith('object-')).length;
  await vault.import(FILE, OPTIONS);
  await vault.put('1', { title: 'Edited by a curator' });
  const before = await objectEvents();

  expect(await vault.import(FILE, OPTIONS)).toMatchObject({ unchanged: 3, updated: 0 });
  expect(await objectEvents()).toBe(before);

  expect(await vault.import(FILE.replace('900', '950'), OPTIONS, await vault.as('integrator', 'MNK'))).toMatchObject({
    unchanged: 2,
    updated: 1,
  });
  expect(await objectEvents()).toBe(before + 1);
  expect(await ok(vault.admin.get(FIRST))).toMatchObject({
    core: { title: [{ value: 'Edited by a curator' }] },
    annotations: [{ body: { price: '950' } }],
  });
});

it('rejects the second row with an ID, naming both lines, and still changes nothing on a repeat', async () => {
  const vault = await openVault();
  const file = `${FILE} 1 ,Another,,\n`;
  const run = await vault.import(file, OPTIONS);
  expect(run).toMatchObject({
    read: 4,
    created: 3,
    rejected: 1,
    warnings: [expect.stringMatching(/^objects.csv, line 5: the ID "1" is already on line 2/)],
  });
  expect(ndjson((await vault.admin.get(`/v1/imports/${run.id}/report`)).text)).toMatchObject([
    { line: 5, kind: 'rejected' },
  ]);
  expect(await vault.import(file, OPTIONS)).toMatchObject({ unchanged: 3, rejected: 1 });
});

it('leaves no trace of a file that turns out unreadable at its very end', async () => {
  const vault = await openVault();
  const rows = Array.from({ length: 20_000 }, (_, n) => `${n},Name,,\n`).join('');
  const before = await vault.eventCount();
  const { status, body } = await vault.admin.post(
    `/v1/imports?${OPTIONS.replace('MNK', 'NEW')}`,
    Buffer.from(`nr,name,tags,price\n${rows}x,Ha\xEFti`, 'latin1'),
  );

  expect([status, body.detail]).toEqual([422, expect.stringContaining('line 20002: the text is not valid UTF-8')]);
  expect(await vault.eventCount()).toBe(before);
  expect(readdirSync(`${vault.dataFolder}/originals`, { recursive: true })).toEqual(['incoming']);
});

const works = (count: number, title: string) =>
  `id,title\n${Array.from({ length: count }, (_, n) => `${n},${title}`).join('\n')}`;

it('takes up a run that a shutdown cut short, and counts as if it had not been', async () => {
  const vault = await openVault();
  await vault.import(works(20, 'Old').replace(/^(\d),Old/gm, '$1,Work'), 'institution=MNK');
  const { id } = await ok(vault.admin.post('/v1/imports?institution=MNK', `${works(3000, 'Work')}\n0,Twin`));
  await until(async () => (await ok(vault.admin.get(`/v1/imports/${id}`))).read > 20);
  await vault.restart({}, async () => expect(await vault.eventCount()).toBeLessThan(9000));

  expect(await vault.importEnded(id)).toMatchObject({
    state: 'finished',
    total: 3001,
    created: 2980,
    updated: 10,
    unchanged: 10,
    rejected: 1,
    warnings: expect.arrayContaining([expect.stringContaining('already on line 2')]),
  });
  expect((await ok(vault.admin.get('/v1/institutions/MNK/objects/20'))).revision).toBe(2);
});

it('lets no interrupted import overwrite a later one', async () => {
  const vault = await openVault();
  const { id } = await ok(vault.admin.post('/v1/imports?institution=MNK&map=title=title', works(2000, 'Wrong')));
  await vault.restart({ temporary: true });

  const later = await vault.import('id,title\n1999,Right', 'institution=MNK&map=title=title');
  expect([later.updated, (await vault.importEnded(id)).created]).toEqual([1, 2000]);
  expect((await ok(vault.admin.get('/v1/institutions/MNK/objects/1999'))).core.title).toEqual([{ value: 'Right' }]);
});

it('fails an interrupted import whose file has gone, rather than let it hold up the next', async () => {
  const vault = await openVault();
  const { id } = await ok(vault.admin.post('/v1/imports?institution=MNK', works(3000, 'Work')));
  await vault.restart({}, async () => rmSync(`${vault.dataFolder}/originals`, { recursive: true }));

  expect((await vault.import('id\nnext', 'institution=MNK')).created).toBe(1);
  expect(await vault.importEnded(id)).toMatchObject({
    state: 'failed',
    failure: 'Its file is not among the originals.',
  });
});
