import { describe, expect, it } from 'vitest';
import { ok, pluck } from '#test/http';
import { sharedVault, until } from '#test/vault';

const vault = sharedVault();
const at = (localId: string, code = 'MNK') => `/v1/institutions/${code}/objects/${encodeURIComponent(localId)}`;

describe('identity', () => {
  it('keeps apart local IDs that only look alike, and reads each back by URL', async () => {
    const localIds = [
      '007',
      '7',
      '1.10',
      '1.1',
      'a1',
      'A1',
      'MS 12/3#ä?',
      '50%',
      'a%2Fb',
      'a/b',
      'a;b',
      'a+b',
      '...',
      'x'.repeat(400),
      '漢'.repeat(1000),
    ];
    for (const localId of localIds)
      expect((await vault.admin.put(at(localId), { core: { title: localId } })).status).toBe(201);
    for (const localId of localIds) {
      expect((await vault.anyone.get(at(localId))).body).toMatchObject({
        localId,
        core: { title: [{ value: localId }] },
      });
    }
    await vault.settled();
    expect(pluck(await vault.projections(), 'parked')).toEqual([0, 0, 0, 0, 0, 0]);
  });

  it('finds one object under any case of the code and either spelling of an accent', async () => {
    const { id } = await ok(vault.admin.put(at('Du\u0308rer', 'mnk'), { core: {} }));
    expect((await vault.anyone.get(at('Dürer', 'Mnk'))).body).toMatchObject({
      id,
      institution: 'MNK',
      localId: 'Dürer',
    });
  });
});

describe('describing', () => {
  it('answers in the full form, whatever short form was sent', async () => {
    const core = {
      title: { value: 'Dama', lang: 'pl' },
      creator: 'Unknown',
      subject: ['a', { value: 'b' }],
      place: [],
    };
    const { id, ...receipt } = await ok(vault.admin.put(at('full'), { core }));
    expect(receipt).toEqual({ revision: 1, position: expect.any(String), changed: true });

    const read = await vault.anyone.get(`/v1/objects/${id}`);
    expect(read.headers.get('etag')).toBe('"1"');
    expect(read.body).toEqual({
      id,
      iri: `http://127.0.0.1:8080/id/object/${id}`,
      institution: 'MNK',
      localId: 'full',
      dataset: 'MNK',
      revision: 1,
      files: [],
      core: {
        title: [{ value: 'Dama', lang: 'pl' }],
        creator: [{ value: 'Unknown' }],
        subject: [{ value: 'a' }, { value: 'b' }],
      },
      annotations: [],
      matches: [],
    });
  });

  it('writes nothing for a description that is stored already', async () => {
    const first = await ok(vault.admin.put(at('same'), { core: { title: 'A' } }));
    const again = await vault.admin.put(at('same'), { core: { title: [{ value: 'A' }] } });
    expect(again).toMatchObject({ status: 200, body: { ...first, changed: false } });
  });

  it('replaces all of the core, and keeps a dataset that is left out', async () => {
    await ok(vault.admin.put(at('moved'), { core: { title: 'A', type: 'print' }, dataset: 'Prints' }));
    await ok(vault.admin.put(at('moved'), { core: { title: 'B' } }));
    const { core, dataset } = await ok(vault.anyone.get(at('moved')));
    expect({ core, dataset }).toEqual({ core: { title: [{ value: 'B' }] }, dataset: 'Prints' });
    expect((await ok(vault.anyone.get('/v1/institutions/mnk'))).datasets).toEqual(['MNK', 'Prints']);
  });

  it('lets one of two editors with the same ETag win', async () => {
    const etag = (await vault.anyone.get(await vault.put('contested'))).headers.get('etag') ?? '';
    const edits = ['A', 'B'].map((title) =>
      vault.admin.put(at('contested'), { core: { title } }, { 'if-match': etag }),
    );
    expect(pluck(await Promise.all(edits), 'status').sort((a, b) => Number(a) - Number(b))).toEqual([200, 412]);
    expect((await vault.admin.put(at('contested'), { core: {} }, { 'if-none-match': '*' })).status).toBe(412);
    expect((await vault.admin.put(at('absent'), { core: {} }, { 'if-match': '*' })).status).toBe(412);
  });

  it('creates an object once when many send it together', async () => {
    const answers = await Promise.all(Array.from({ length: 10 }, () => vault.admin.put(at('raced'), { core: {} })));
    expect(answers.filter(({ status }) => status === 201)).toHaveLength(1);
    expect(answers.filter(({ status }) => status === 200)).toHaveLength(9);
  });
});

describe('the past', () => {
  it('can be read by revision and by time, and as a list of events', async () => {
    const path = await vault.put('past', { title: 'A' });
    const { time } = (await ok(vault.anyone.get(`${path}/history`))).items[1];
    await until(() => new Date().toISOString() > time);
    await vault.put('past', { title: 'B' });
    await vault.put('past', { title: 'A' });

    const titleAt = async (moment: string) => (await vault.anyone.get(`${path}?${moment}`)).body.core?.title[0].value;
    expect([await titleAt('revision=1'), await titleAt('revision=2'), await titleAt(`asOf=${time}`)]).toEqual([
      'A',
      'B',
      'A',
    ]);
    for (const moment of ['revision=4', 'asOf=2000-01-01'])
      expect((await vault.anyone.get(`${path}?${moment}`)).status).toBe(404);

    const first = await ok(vault.anyone.get(`${path}/history?limit=3`));
    const second = await ok(vault.anyone.get(`${path}/history?limit=3&cursor=${first.next}`));
    expect(pluck([...first.items, ...second.items], 'type')).toEqual([
      'ObjectRegistered',
      'CoreDescribed',
      'CoreDescribed',
      'CoreDescribed',
    ]);
    expect(second).toMatchObject({ total: 4, next: null });
  });
});

describe('withdrawal', () => {
  it('leaves the history to archivists, until a PUT brings the object back', async () => {
    const path = await vault.put('gone', { title: 'A' });
    const archivist = await vault.as('archivist');
    expect(await ok(vault.admin.delete(`${path}?reason=Duplicate`))).toMatchObject({ revision: 2, changed: true });
    expect(await ok(vault.admin.delete(path))).toMatchObject({ revision: 2, changed: false });

    for (const part of ['', '?revision=1', '/history', '/premis', '/rdf'])
      expect((await vault.anyone.get(path + part)).status).toBe(410);
    expect((await archivist.get(path)).status).toBe(410);
    expect((await archivist.get(`${path}/premis`)).text).toContain('Withdrawn: Duplicate');
    expect((await ok(archivist.get(`${path}/history`))).items[2].data).toEqual({ reason: 'Duplicate' });

    await vault.put('gone', { title: 'A' });
    expect((await vault.anyone.get(path)).status).toBe(200);
    expect((await vault.anyone.get(`${path}/history`)).text).not.toContain('Duplicate');
  });
});

it('lists objects by institution and by local ID', async () => {
  for (const localId of ['l1', 'l2', 'l3']) await vault.put(localId, {}, 'TATE');
  await vault.put('l1');
  const { position } = await ok(vault.admin.delete(await vault.put('l4', {}, 'TATE')));

  const first = await ok(vault.anyone.get(`/v1/objects?institution=tate&limit=2&minPosition=${position}`));
  const second = await ok(vault.anyone.get(`/v1/objects?institution=tate&limit=2&cursor=${first.next}`));
  expect(pluck([...first.items, ...second.items], 'localId')).toEqual(['l1', 'l2', 'l3']);
  expect(second).toMatchObject({ total: 3, next: null });
  expect(pluck((await ok(vault.anyone.get('/v1/objects?localId=l1'))).items, 'institution')).toEqual(['MNK', 'TATE']);
  expect((await ok(vault.anyone.get('/v1/objects?institution=TATE&localId=l4'))).total).toBe(0);
});
