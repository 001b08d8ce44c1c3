import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { ndjson, ok, pluck } from '#test/http';
import { openVault, type TestVault } from '#test/vault';
import { zipOf } from '#test/zip';

const FILE =
  'Nr inw.,Tytuł,Autor,Datowanie,Rodzaj\n1,Port,"Nowak, Jan",1895,obraz\n2,port!,Jan Nowak,1895,Rycina\n3,Młyn,,dawno,obraz\n';
const MAPPINGS = '/v1/institutions/MNK/mappings';
const coreOf = async (vault: TestVault, localId: string) =>
  (await ok(vault.admin.get(`/v1/institutions/MNK/objects/${localId}`))).core;
const redo = async (vault: TestVault, id: string, parameters = '') =>
  vault.importEnded((await ok(vault.admin.post(`/v1/imports/${id}/redo?${parameters}`))).id);

it('says in a dry run what the run then does, and writes nothing', async () => {
  const vault = await openVault();
  await vault.import(FILE, 'institution=MNK');
  const changed = `${FILE.replace('Młyn', 'Wiatrak')}4,Brama,,,\n,Bez numeru,,,\n`;
  const stored = async () => [
    await vault.eventCount(),
    readdirSync(`${vault.dataFolder}/originals`, { recursive: true }),
  ];
  const before = await stored();

  const { status, body: trial } = await vault.admin.post(
    '/v1/imports?institution=MNK&fileName=objects.csv&dryRun=true',
    changed,
  );
  expect([status, trial.changes]).toMatchObject([
    200,
    [
      { localId: '4', effect: 'created', core: { title: [{ value: 'Brama' }] } },
      { localId: '3', effect: 'updated', fields: ['title'] },
    ],
  ]);
  expect(await ok(vault.admin.post('/v1/imports?institution=NEW&dataset=New&dryRun=true', changed))).toMatchObject({
    created: 4,
  });
  expect(await stored()).toEqual(before);

  const { dryRun: _, changes: __, ...foretold } = trial;
  expect(foretold).toMatchObject({ read: 5, created: 1, updated: 1, unchanged: 2, rejected: 1 });
  expect(await vault.import(changed, 'institution=MNK')).toMatchObject(foretold);
});

it('reports quality for a run and for an institution, to insiders only', async () => {
  const vault = await openVault();
  const { quality, choices } = await vault.import(FILE, 'institution=MNK');
  expect(choices.join()).toContain('Nr inw.');
  expect(quality).toMatchObject({
    records: 3,
    completeness: { title: 3, creator: 2, date: 3, rights: 0 },
    unreadableDates: { count: 1, examples: [{ text: 'dawno', count: 1, localId: '3' }] },
    unknownTypes: { count: 0, examples: [] },
    likelyDuplicates: { count: 1, examples: [{ localIds: ['1', '2'] }] },
  });

  await vault.put('3', { title: 'Młyn', date: 'ok. 1900' });
  for (const localId of ['4', '5']) await vault.put(localId, { title: '[bez tytułu]', creator: 'Nowak' });
  await vault.put('1', {}, 'TATE');
  const path = '/v1/institutions/mnk/quality';
  expect(await ok((await vault.as('curator', 'MNK')).get(path))).toMatchObject({
    records: 5,
    unreadableDates: { count: 0 },
    likelyDuplicates: { count: 1 },
  });
  expect([(await vault.anyone.get(path)).status, (await (await vault.as('curator', 'TATE')).get(path)).status]).toEqual(
    [401, 403],
  );
});

it('redoes a run from its original by the newest mapping, but not over a later delivery', async () => {
  const vault = await openVault();
  const { mapping: suggested } = await ok(vault.admin.post(`${MAPPINGS}/suggestions`, FILE));
  const save = (mapping: object) => vault.admin.put(`${MAPPINGS}/inventory`, { mapping });
  expect([await save(suggested), await save(suggested)]).toMatchObject([
    { status: 201, body: { version: 1 } },
    { status: 200, body: { version: 1, changed: false } },
  ]);
  const run = await vault.import(FILE, 'institution=MNK&mapping=inventory');
  const later = await vault.import(FILE.replace('Młyn', 'Wiatrak'), 'institution=MNK&mapping=inventory');

  const fields = [
    { field: 'title', from: 'Tytuł', lang: 'pl' },
    { field: 'type', from: 'Rodzaj', terms: 'types' },
    { field: 'rights', value: 'CC0' },
  ];
  await ok(save({ kind: 'table', id: 'Nr inw.', fields, terms: { types: { obraz: 'painting', rycina: 'print' } } }));
  expect(await redo(vault, run.id)).toMatchObject({
    mapping: { name: 'inventory', version: 2 },
    original: run.original,
    updated: 2,
    warnings: [expect.stringContaining(`"3" has been delivered or deleted since, by import ${later.id}`)],
  });
  expect([await coreOf(vault, '2'), (await coreOf(vault, '3')).title]).toEqual([
    { title: [{ value: 'port!', lang: 'pl' }], type: [{ value: 'print' }], rights: [{ value: 'CC0' }] },
    [{ value: 'Wiatrak' }],
  ]);

  expect(await redo(vault, later.id)).toMatchObject({ updated: 1, unchanged: 2, warnings: [] });
  expect(await redo(vault, run.id, 'mapping=inventory@1')).toMatchObject({ updated: 2 });
  expect((await ok(vault.admin.post(`${MAPPINGS}/suggestions?mapping=inventory`, FILE))).unmapped).toMatchObject([
    { selector: 'Autor' },
    { selector: 'Datowanie' },
  ]);
});

it('warns once of a term that a terminology table lacks', async () => {
  const vault = await openVault();
  const fields = [{ field: 'type', from: 'Rodzaj', terms: 'types' }];
  await ok(
    vault.admin.put(`${MAPPINGS}/m`, {
      mapping: { kind: 'table', id: 'Nr inw.', fields, terms: { types: { rycina: 'print' } } },
    }),
  );
  expect((await vault.import(FILE, 'institution=MNK&mapping=m')).warnings).toEqual([
    expect.stringMatching(/line 2: .* lacks "obraz"/),
  ]);
});

it("refuses a faulty mapping by pointer, and keeps an institution's mappings to itself", async () => {
  const vault = await openVault();
  const mapping = { kind: 'table', id: 'id', fields: [{ field: 'title', from: 'name' }] };
  const { status, body } = await vault.admin.put(`${MAPPINGS}/m`, {
    mapping: { ...mapping, fields: [{ field: 'titel', from: 'a' }] },
  });
  expect([status, pluck(body.errors, 'pointer')]).toEqual([422, ['/mapping/fields/0/field']]);

  await ok((await vault.as('integrator', 'MNK')).put(`${MAPPINGS}/m`, { mapping }));
  const other = await vault.as('curator', 'TATE');
  const answers = [
    await other.get(`${MAPPINGS}/m`),
    await other.put(`${MAPPINGS}/m`, { mapping }),
    await other.post('/v1/imports?institution=TATE&mapping=m', FILE),
    await vault.admin.post('/v1/imports?institution=MNK&mapping=m@2', FILE),
    await vault.admin.post('/v1/imports?institution=MNK&mapping=m&idColumn=id', FILE),
    await vault.admin.post('/v1/imports?institution=MNK&mapping=m', FILE),
  ];
  expect(pluck(answers, 'status')).toEqual([403, 403, 404, 404, 400, 422]);
});

it('takes an archive as one delivery, and names the file of each rejection', async () => {
  const vault = await openVault();
  const archive = await zipOf({
    'a.csv': 'id,title\n1,A',
    'more/b.jsonl': '{"id":"2","title":"B"}\n{"id":"1"}',
    'c.xml': '<shop/>',
  });
  const run = await vault.import(archive, 'institution=MNK');
  expect(run).toMatchObject({ created: 2, rejected: 2, formats: ['table-mnk', 'json-mnk'] });
  expect(ndjson((await vault.admin.get(`/v1/imports/${run.id}/report`)).text)).toMatchObject([
    { file: 'more/b.jsonl', line: 2, localId: '1', message: expect.stringContaining('already in a.csv, line 2') },
    { file: 'c.xml', kind: 'rejected' },
  ]);
  const { status, body } = await vault.admin.post('/v1/imports?institution=MNK', await zipOf({ 'c.xml': '<shop/>' }));
  expect([status, body.detail]).toEqual([422, expect.stringContaining('no file in it holds a record. c.xml: <shop>')]);
});

it('lists the runs that the caller may see, newest first', async () => {
  const vault = await openVault();
  const ids = [];
  for (const code of ['MNK', 'TATE', 'MNK', 'MNK']) ids.unshift((await vault.import(FILE, `institution=${code}`)).id);
  const curator = await vault.as('curator', 'MNK');
  const first = await ok(curator.get('/v1/imports?limit=2'));
  await vault.import(FILE, 'institution=MNK');
  const second = await ok(curator.get(`/v1/imports?limit=2&cursor=${first.next}`));
  expect([pluck([...first.items, ...second.items], 'id'), second.next]).toEqual([[ids[0], ids[1], ids[3]], null]);
  expect((await ok(vault.admin.get('/v1/imports?institution=tate'))).total).toBe(1);
});

it('reports the types that lead to no class', async () => {
  const vault = await openVault();
  const { quality } = await vault.import(
    'id,type\n1,obraz\n2,varia\n3,varia|painting\n4,\n5,varia',
    'institution=MNK&split=|',
  );
  expect(quality.unknownTypes).toEqual({ count: 2, examples: [{ text: 'varia', count: 2, localId: '2' }] });
});
