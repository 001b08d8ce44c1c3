import { expect, it } from 'vitest';
import { ok, pluck } from '#test/http';
import { numbered, startRepository } from '#test/services';
import { openVault, type TestVault, until } from '#test/vault';

const SOURCE = '/v1/sources/library';

const harvestEnded = (vault: TestVault) =>
  until(async () => {
    const { lastHarvest } = await ok(vault.admin.get(SOURCE));
    return lastHarvest?.endedAt && lastHarvest;
  });

it('harvests a source on its schedule, once among all processes, and then only its changes', async () => {
  const [vault, repository] = [await openVault(), await startRepository(numbered(5), 'days')];
  await vault.another();
  await ok(vault.admin.put(SOURCE, { institution: 'MNK', url: repository.url, everyMinutes: 60, dataset: 'Books' }));
  const { beganAt, ...first } = await harvestEnded(vault);
  expect(first).toMatchObject({ state: 'finished', created: 5, runs: [expect.any(String)] });
  expect(Date.parse((await ok(vault.admin.get(SOURCE))).nextHarvestAt) - Date.parse(beganAt)).toBe(3_600_000);

  repository.records.splice(
    0,
    2,
    { id: 'oai:x:1', datestamp: '2025-02-02' },
    { id: 'oai:x:2', title: 'New', datestamp: '2025-02-02' },
  );
  const curator = await vault.as('curator', 'MNK');
  await until(async () => (await curator.post(`${SOURCE}/harvests`)).status === 202);
  expect(await harvestEnded(vault)).toMatchObject({ read: 1, updated: 1, withdrawn: 1 });
  expect((await vault.search('filter=dataset:Books')).total).toBe(4);
  expect(
    pluck(
      repository.asked.filter(({ metadataPrefix }) => metadataPrefix),
      'from',
    ),
  ).toEqual([undefined, '2025-02-01']);
});

it('records a failure, keeps what came before it, and goes on from there', async () => {
  const [vault, repository] = [await openVault(), await startRepository(numbered(5))];
  repository.intercept = ({ resumptionToken }, response) => resumptionToken && response.writeHead(403).end();
  await ok(vault.admin.put(SOURCE, { institution: 'MNK', url: repository.url }));
  await ok(vault.admin.post(`${SOURCE}/harvests`));
  expect(await harvestEnded(vault)).toMatchObject({
    state: 'failed',
    created: 2,
    failure: expect.stringContaining('status 403'),
  });

  repository.intercept = () => false;
  await vault.restart();
  await ok(vault.admin.post(`${SOURCE}/harvests`));
  expect(await harvestEnded(vault)).toMatchObject({ state: 'finished', read: 3, created: 3 });
});

it('takes up a harvest that a shutdown cut short', async () => {
  const [vault, repository] = [await openVault(), await startRepository(numbered(3))];
  repository.intercept = ({ resumptionToken }) => resumptionToken;
  await ok(vault.admin.put(SOURCE, { institution: 'MNK', url: repository.url }));
  await ok(vault.admin.post(`${SOURCE}/harvests`));
  await until(() => repository.asked.length === 2);
  expect((await vault.admin.post(`${SOURCE}/harvests`)).status).toBe(409);

  await vault.restart({}, async () => (repository.intercept = () => false));
  expect(await harvestEnded(vault)).toMatchObject({ state: 'finished', created: 3 });
});

it('lets only an admin say whom the server calls', async () => {
  const [vault, repository] = [await openVault(), await startRepository([])];
  const definition = {
    institution: 'MNK',
    url: repository.url,
    plugins: [{ kind: 'validate', url: `${repository.url}/secret` }],
  };
  const [own, other] = [await vault.as('curator', 'MNK'), await vault.as('curator', 'TATE')];
  expect((await own.put(SOURCE, definition)).status).toBe(403);
  await ok(vault.admin.put(SOURCE, definition));

  const { id } = await vault.import('id,title\n1,A', 'institution=MNK&source=library', own);
  expect(
    pluck([await own.get(SOURCE), await own.get(`/v1/imports/${id}`), await own.get('/v1/events')], 'text').join(),
  ).not.toContain('secret');
  const refused = [
    await other.get(SOURCE),
    await other.post(`${SOURCE}/harvests`),
    await other.post('/v1/imports?institution=TATE&source=library', 'id\n1'),
    await own.delete(SOURCE),
    await vault.admin.put(SOURCE, { institution: 'TATE' }),
  ];
  expect([pluck(refused, 'status'), (await ok(other.get('/v1/sources'))).total]).toEqual([
    [403, 403, 400, 403, 409],
    0,
  ]);

  const plugins = [
    { kind: 'enrich', url: repository.url.replace('//', '//me:pass@') },
    { kind: 'enrich', url: repository.url },
  ];
  const { body } = await vault.admin.put(SOURCE, {
    institution: 'MNK',
    url: 'file:///tmp/a',
    everyMinutes: 0,
    plugins,
  });
  expect(pluck(body.errors, 'pointer')).toEqual(['/url', '/everyMinutes', '/plugins/0/url', '/plugins/1/name']);
});
