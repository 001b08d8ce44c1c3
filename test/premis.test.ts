import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { corpusFile, premisValidator } from '#test/corpus';
import { AWKWARD, runEveryCommand } from '#test/every-command';
import { ok, pluck, pointersOf } from '#test/http';
import { sharedVault } from '#test/vault';

let path = '';
const vault = sharedVault(async (opened) => (path = await runEveryCommand(opened)));
const asJson = { accept: 'application/json' };
const find = async (filter = '') => {
  await vault.settled();
  return ok(vault.admin.get(`/v1/premis/events?${filter.includes('limit') ? '' : 'limit=1000&'}${filter}`));
};
const codesOf = (events: { type: { code: string } }[]) => events.map(({ type }) => type.code).join(' ');
const check = { type: 'fix', dateTime: '2020-05-01T10:00:00Z', outcome: 'success' };

it('has one event for each change in the log, with its ID and time, also after a replay', async () => {
  const before = await find();
  const { items: changes } = await ok(vault.admin.get('/v1/events?limit=1000'));
  const recorded = new Map(before.items.map(({ id, recordedAt }: never) => [id, recordedAt]));
  expect(changes.map(({ id }: never) => recorded.get(id))).toEqual(pluck(changes, 'time'));
  // The others are the steps of files.
  const ids = new Set(pluck(changes, 'id'));
  expect(before.items.filter(({ id, file }: never) => !ids.has(id) && !file)).toEqual([]);
  expect(pluck(before.items, 'detail')).not.toContain(undefined);

  await vault.replay();
  expect(await find()).toEqual(before);
});

it('gives every event a type, label and URI of the Library of Congress', async (context) => {
  const list = readFileSync(corpusFile(context, 'ontologies/loc-preservation-eventType.tsv'), 'utf8')
    .trim()
    .split(/\r?\n/)
    .slice(1);
  const rowOf = (type: unknown) => Object.values(type as object).join('\t');
  const used = new Set(pluck((await find()).items, 'type').map(rowOf));
  expect(used.size).toBe(25);
  expect(list).toEqual(expect.arrayContaining([...used]));
  expect((await ok(vault.anyone.get('/v1/premis/event-types'))).items.map(rowOf)).toEqual(list);
});

it("tells an object's life in words, with who acted, for whom and with which release", async () => {
  const { events, agents } = await ok(vault.admin.get(`${path}/premis`, asJson));
  expect(codesOf(events)).toBe('ing mem mem mem mem mem mem mem red vir dea mem mem mem acc');
  expect(pluck(events.slice(3, 5), 'detail')).toEqual([
    'Core description revised, changing title',
    'Core description reverted to that of revision 1, changing title',
  ]);
  expect(agents).toMatchObject([
    { name: 'Administrator', type: 'person' },
    { id: 'MNK', type: 'organization' },
    { name: 'Heritage Vault', type: 'software', version: expect.stringMatching(/^\d+\.\d+\.\d+/) },
  ]);
  expect(events).toEqual(expect.arrayContaining((await find(`object=${events[0].object}`)).items));
});

it('shows the public neither names nor reasons', async () => {
  const { events, agents } = await ok(vault.anyone.get(`${path}/premis`, asJson));
  expect(JSON.stringify([events, agents])).not.toContain('Administrator');
  expect(codesOf(events.filter(({ detail }: { detail: string }) => detail.includes(AWKWARD)))).toBe('vir');
});

it('is valid against the XSD for every kind of event, with each detail in its place', async (context) => {
  const validate = premisValidator(context);
  for (const [client, route] of [
    [vault.admin, `${path}/premis`],
    [vault.anyone, `${path}/premis`],
    [vault.admin, '/v1/premis/events'],
  ] as const) {
    const { text } = await client.get(route, { accept: 'application/xml' });
    expect(text).toMatch(/<eventDetailInformation>\s*<eventDetail>a&lt;b &amp; c</);
    expect(() => validate(text)).not.toThrow();
    expect(() => validate(text.replace(/<eventDateTime>.*/, ''))).toThrow(/eventDateTime/);
  }
});

it("keeps a posted event's own time, in UTC, apart from the time of its recording", async () => {
  const { items } = await find('from=2024-03-30T23:30:00Z&to=2024-03-31T01:30:00%2B02:00');
  expect(items).toMatchObject([{ dateTime: '2024-03-30T23:30:00Z', posted: true, outcome: 'fail' }]);
  expect(items[0].recordedAt > '2025').toBe(true);
  expect((await find('from=2024-03-31&to=2024-03-31')).total).toBe(0);
  const { text } = await vault.anyone.get(`${path}/premis`);
  expect(text).toContain('<eventDateTime>2024-03-30T23:30:00Z<');
  expect(text).toContain(`Recorded in the vault at ${items[0].recordedAt}`);
});

it('finds events by each filter, a page at a time', async () => {
  const all = await find();
  const first = await find('limit=5');
  expect([...first.items, ...(await find(`cursor=${first.next}`)).items]).toEqual(all.items);

  const { dateTime, agent } = (await find('type=deaccession')).items[0];
  expect(codesOf((await find('institution=odd&limit=5')).items)).toBe('mod cre mem poa ins');
  expect((await find(`type=dea&agent=${agent}&outcome=success&from=${dateTime}&to=${dateTime}`)).total).toBe(1);
  expect((await find('outcome=warning')).items).toMatchObject([
    { type: { label: 'ingestion end' }, institution: 'MNK' },
    { type: { label: 'validation' }, institution: 'ODD' },
    { type: { label: 'ingestion end' }, detail: expect.stringMatching(/^Import .* 1 rejected$/) },
    { type: { label: 'ingestion end' }, detail: expect.stringMatching(/^A harvest .* 1 rejected$/) },
    { type: { label: 'unquarantine' }, outcomeDetail: expect.stringContaining('no scanner') },
    { type: { label: 'metadata extraction' } },
    { type: { label: 'quarantine' }, detail: expect.stringContaining('held') },
    { type: { label: 'unquarantine' }, detail: expect.stringContaining('released without a scan') },
    { type: { label: 'unquarantine' }, outcomeDetail: expect.stringContaining('an admin has released it') },
  ]);
  expect((await vault.admin.get('/v1/premis/events?type=ingest')).body).toMatchObject({
    status: 400,
    detail: expect.stringContaining('"ingestion"'),
  });
  expect((await vault.admin.get('/v1/premis/events?institution=MKN')).status).toBe(400);
});

it("counts what befalls an institution's agents and keys among its events", async () => {
  await ok(vault.admin.post('/v1/institutions', { code: 'NEW', name: 'New' }));
  const { agent, keyId } = await vault.as('curator', 'NEW');
  await ok(vault.admin.delete(`/v1/keys/${keyId}`));
  const { position } = await ok(vault.admin.post(`/v1/agents/${agent}/redact`, { reason: 'Left' }));
  const { items } = await find(`institution=NEW&minPosition=${position}`);
  expect(codesOf(items)).toBe('mod poa mod poa poa red');
  expect(items[4].detail).toBe(`Key ${keyId} of agent ${agent} revoked`);
});

it.each([
  ['fixity', 'fixity check'],
  ['fixty chek', 'fixity check'],
  ['virus scan', 'virus check'],
  ['migrated', 'migration'],
  ['normalisation', 'normalization'],
])('refuses the type "%s" and offers "%s" first', async (type, nearest) => {
  const { body } = await vault.admin.post(`${path}/premis/events`, { ...check, type });
  expect(body).toMatchObject({
    status: 422,
    errors: [{ pointer: '/type', detail: expect.stringContaining(`are "${nearest}"`) }],
  });
});

it('refuses an unreadable date beside the other faults, and writes nothing', async () => {
  const before = await vault.eventCount();
  const answer = await vault.admin.post(`${path}/premis/events`, {
    type: 'x',
    dateTime: '31.03.2024 01:30',
    outcome: 'ok',
  });
  expect(pointersOf(answer)).toEqual(['/dateTime', '/outcome', '/type']);
  expect(answer.text).toContain('the nearest is 2024-03-31T01:30:00Z');
  for (const dateTime of [
    '2023-02-29',
    '2024-03-31T01:30:00',
    '2024-03-31T25:00:00Z',
    '2024-03-31T01:30:00+25:00',
    '2924-03-31',
  ]) {
    expect(pointersOf(await vault.admin.post(`${path}/premis/events`, { ...check, dateTime }))).toEqual(['/dateTime']);
  }
  expect(await vault.eventCount()).toBe(before);
});

it("takes events from archivists and from the institution's own systems, once for each idempotency key", async () => {
  const events = `${await vault.put('checked')}/premis/events`;
  const [archivist, own] = [await vault.as('archivist'), await vault.as('integrator', 'MNK')];
  const outsiders = [await vault.as('integrator', 'TATE'), await vault.as('contributor'), vault.anyone];
  expect(pluck(await Promise.all(outsiders.map((client) => client.post(events, check))), 'status')).toEqual([
    403, 403, 401,
  ]);

  const once = { 'idempotency-key': 'run 7' };
  const first = await own.post(events, { ...check, type: 'Fixity Check' }, once);
  await ok(archivist.post(events, { ...check, type: 'http://id.loc.gov/vocabulary/preservation/eventType/mig' }));
  expect(await own.post(events, check, once)).toMatchObject({ status: 201, body: first.body });
  expect((await own.post(events, { ...check, outcome: 'fail' }, once)).body.code).toBe('idempotency-key-reused');
  expect((await own.post(events, check, { 'if-match': '"1"' })).status).toBe(412);
  expect((await find(`agent=${own.agent}`)).items).toMatchObject([{ id: first.body.id, agentName: 'The integrator' }]);

  await ok(vault.admin.delete(`/v1/objects/${first.body.object}`));
  expect([(await own.post(events, check)).status, (await archivist.post(events, check)).status]).toEqual([410, 201]);
});
