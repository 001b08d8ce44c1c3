import { expect, it } from 'vitest';
import { ndjson, ok, pluck } from '#test/http';
import { oaiPage } from '#test/services';
import { note, NOTE_SCHEMA, openVault, type TestVault, until } from '#test/vault';

const at = (localId: string) => `/v1/institutions/MNK/objects/${encodeURIComponent(localId)}`;
const OLD = 'id,title,shelf\n1,Harbour,a\n2,Field,b\n3,Mill,c\n';
const NEW = 'id,title,shelf\n1,Port,a\n2,Meadow,b\n3,Mill,moved\n4,Tower,d\n5,Gate,e\n';

const undo = async (vault: TestVault, { id }: { id: string }) =>
  vault.importEnded((await ok(vault.admin.post(`/v1/imports/${id}/undo`))).id);

async function stateOf(vault: TestVault, localIds: string) {
  const answers = await Promise.all(localIds.split(' ').map((localId) => vault.admin.get(at(localId))));
  return answers.map(({ status, body }) =>
    status === 200 ? { dataset: body.dataset, core: body.core, bodies: pluck(body.annotations, 'body') } : status,
  );
}

it('withdraws what a run created and restores what it changed, by new events, and the file can come again', async () => {
  const vault = await openVault();
  await vault.import(OLD, 'institution=MNK');
  const before = await stateOf(vault, '1 2 3');
  const run = await vault.import(NEW, 'institution=MNK&dataset=New');
  const [after, events] = [await stateOf(vault, '1 2 3 4 5'), await vault.events()];

  const undoing = await undo(vault, run);
  expect(undoing).toMatchObject({ state: 'finished', undoes: run.id, read: 5, withdrawn: 2, updated: 3, warnings: [] });
  expect(await stateOf(vault, '1 2 3 4 5')).toEqual([...before, 410, 410]);
  expect((await vault.events()).slice(0, events.length)).toEqual(events);
  expect(pluck((await vault.search()).items, 'title')).toEqual(['Field', 'Harbour', 'Mill']);
  expect(pluck((await ok(vault.admin.get(`/v1/imports/${run.id}`))).trail, 'status')).toEqual([
    'received',
    'writing',
    'finished',
    'undone',
  ]);

  expect(await undo(vault, run)).toMatchObject({ unchanged: 5, updated: 0 });
  expect(await vault.import(OLD, 'institution=MNK')).toMatchObject({ unchanged: 3 });
  expect(await vault.import(NEW, 'institution=MNK&dataset=New')).toMatchObject({ updated: 5, warnings: [] });
  expect(await stateOf(vault, '1 2 3 4 5')).toEqual(after);
  expect((await vault.admin.post(`/v1/imports/${undoing.id}/undo`)).status).toBe(409);
});

it('spares and lists what others have changed since, and restores around what they only added', async () => {
  const vault = await openVault();
  await vault.addFormat('note', NOTE_SCHEMA);
  await vault.import(OLD, 'institution=MNK');
  const run = await vault.import(NEW, 'institution=MNK');
  await vault.put('1', { title: 'By a curator' });
  for (const localId of ['2', '4'])
    await ok(vault.admin.post(`/v1/objects/${(await ok(vault.admin.get(at(localId)))).id}/annotations`, note('mine')));

  const undoing = await undo(vault, run);
  expect(undoing).toMatchObject({ withdrawn: 1, updated: 2, spared: 2 });
  // EventStoreDB may order the appends to different streams otherwise than they were sent.
  const report = ndjson((await vault.admin.get(`/v1/imports/${undoing.id}/report`)).text);
  expect(report.sort((a, b) => a.localId - b.localId)).toMatchObject([
    { kind: 'spared', localId: '1', message: expect.stringContaining('its core description') },
    { kind: 'spared', localId: '4', message: expect.stringContaining('its annotation "note') },
  ]);
  expect(await stateOf(vault, '1 2 4')).toMatchObject([
    { core: { title: [{ value: 'By a curator' }] } },
    { core: { title: [{ value: 'Field' }] }, bodies: [{ title: 'Field' }, { text: 'mine' }] },
    { core: { title: [{ value: 'Tower' }] } },
  ]);
});

it('undoes runs one after another, newest first, and no older one over a newer', async () => {
  const vault = await openVault();
  const [first, second] = [await vault.import(OLD, 'institution=MNK'), await vault.import(NEW, 'institution=MNK')];
  expect(await undo(vault, first)).toMatchObject({ spared: 3 });
  await undo(vault, second);
  expect(await undo(vault, first)).toMatchObject({ withdrawn: 3 });
  expect((await vault.search()).total).toBe(0);
});

it('withdraws on a deleted header, and brings the object back by undoing that or when the source has it again', async () => {
  const vault = await openVault();
  const [there, gone] = [
    oaiPage([{ id: 'oai:1', title: 'Harbour' }]),
    oaiPage([{ id: 'oai:1' }, { id: 'oai:unknown' }]),
  ];
  const status = async () => (await vault.anyone.get(at('oai:1'))).status;
  await vault.import(there, 'institution=MNK');

  const deletion = await vault.import(gone, 'institution=MNK');
  expect([deletion, await status()]).toMatchObject([{ read: 0, withdrawn: 1, rejected: 0 }, 410]);
  await undo(vault, deletion);
  expect(await status()).toBe(200);

  await vault.import(gone, 'institution=MNK');
  expect([await vault.import(there, 'institution=MNK'), await status()]).toMatchObject([
    { updated: 1, warnings: [] },
    200,
  ]);
  await vault.import(gone, 'institution=MNK');
  await vault.put('oai:1', { title: 'Kept by a curator' });
  expect([(await vault.import(gone, 'institution=MNK')).withdrawn, await status()]).toEqual([undefined, 200]);
});

it('takes up an undoing that a shutdown cut short, and lets only the institution and admins begin one', async () => {
  const vault = await openVault();
  const run = await vault.import(
    `id,title\n${Array.from({ length: 1500 }, (_, n) => `${n},Work`).join('\n')}`,
    'institution=MNK',
  );
  for (const other of [await vault.as('curator', 'TATE'), await vault.as('archivist')])
    expect((await other.post(`/v1/imports/${run.id}/undo`)).status).toBe(403);

  const { id } = await ok((await vault.as('integrator', 'MNK')).post(`/v1/imports/${run.id}/undo`));
  await until(async () => (await ok(vault.admin.get(`/v1/imports/${id}`))).read > 0);
  await vault.restart();
  expect(await vault.importEnded(id)).toMatchObject({ read: 1500, withdrawn: 1500, unchanged: 0 });
});

const redo = async (vault: TestVault, { id }: { id: string }, parameters = '') =>
  vault.importEnded((await ok(vault.admin.post(`/v1/imports/${id}/redo?${parameters}`))).id);

it('does not bring back a record that was redacted after its import was undone', async () => {
  const vault = await openVault();
  const run = await vault.import(OLD, 'institution=MNK');
  const { id, annotations } = await ok(vault.admin.get(at('1')));
  await undo(vault, run);
  await ok(vault.admin.post(`/v1/objects/${id}/annotations/${annotations[0].id}/redact`, { reason: 'Personal' }));
  expect([await redo(vault, run), await stateOf(vault, '1')]).toMatchObject([{ updated: 2, unchanged: 1 }, [410]]);
});

it("tells a curator's withdrawal from an import's, through an undoing", async () => {
  const vault = await openVault();
  await vault.import(
    oaiPage([
      { id: '1', title: 'A' },
      { id: '2', title: 'B' },
    ]),
    'institution=MNK',
  );
  const withdraw = async (localId: string) =>
    ok(vault.admin.delete(`/v1/objects/${(await ok(vault.admin.get(at(localId)))).id}`));
  await withdraw('1');
  const changes = oaiPage([{ id: '1', title: 'Changed' }, { id: '2' }]);
  const run = await vault.import(changes, 'institution=MNK');
  await vault.put('2', { title: 'B' });
  await withdraw('2');

  expect([await undo(vault, run), await stateOf(vault, '1 2')]).toMatchObject([
    { withdrawn: 1, spared: 1 },
    [410, 410],
  ]);
  expect((await vault.import(changes, 'institution=MNK')).warnings).toEqual([
    expect.stringContaining('"1" had been withdrawn'),
  ]);
});

it('lets no redo overrule what a later file has said, in any format, unless that is undone', async () => {
  const vault = await openVault();
  const send = (file: string) => vault.import(file, 'institution=MNK');
  const [there, gone] = [oaiPage([{ id: 'x', title: 'A' }]), oaiPage([{ id: 'x' }])];
  await send(there);
  const deletion = await send(gone);
  await send(there);
  await redo(vault, deletion);
  expect(await stateOf(vault, 'x')).toMatchObject([{ core: { title: [{ value: 'A' }] } }]);

  const table = await send(OLD);
  const later = await send(oaiPage([{ id: '1', title: 'New' }]));
  expect(await redo(vault, table, 'map=title=shelf')).toMatchObject({ updated: 2, unchanged: 1 });
  await undo(vault, later);
  expect(await redo(vault, table, 'map=title=shelf')).toMatchObject({ updated: 1 });

  const undone = await send('id,title\ny,Y');
  await undo(vault, undone);
  await send(oaiPage([{ id: 'y' }]));
  expect([(await redo(vault, undone)).warnings, await stateOf(vault, 'y')]).toEqual([
    [expect.stringContaining('deleted since')],
    [410],
  ]);
});
