import { readFile, rm, writeFile } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { readOriginalsUrl } from '#libs/addresses';
import { backUp, emptyPlace } from '#test/backup';
import { hvault } from '#test/cli';
import { depositOf, fileStepsOf, pictureOf, putFile, sha256Of, storedAt } from '#test/files';
import { metricsOf, ok, pluck } from '#test/http';
import { startMinio } from '#test/minio';
import { startService } from '#test/services';
import { openVault, until } from '#test/vault';

it('finds a damaged and a missing file, tells of them everywhere, and sees them mended', async () => {
  const vault = await openVault();
  const run = (...args: string[]) => hvault(args, { env: { HVAULT_URL: vault.url(), HVAULT_KEY: vault.admin.key } });
  const path = await vault.put('1');
  for (const text of ['old', 'new']) await ok(putFile(vault.admin, path, 'a.txt', text));
  expect(await ok(vault.admin.post(`${path}/fixity`))).toMatchObject({
    ok: true,
    items: [{ outcome: 'success' }, { outcome: 'success' }],
  });

  await writeFile(storedAt(vault, sha256Of('new')), 'nEw');
  await rm(storedAt(vault, sha256Of('old')));
  expect(await run('fixity')).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/a.txt is missing[^]*other bytes[^]*2 files of 1 object checked, 2 failed/),
  });
  expect(await fileStepsOf(vault.anyone, path)).toContain('fixity check fail');
  expect(await metricsOf(vault.anyone)).toMatchObject({
    hvault_fixity_failing_files: 2,
    'hvault_fixity_checks_total{outcome="fail"}': 2,
  });
  expect((await vault.anyone.get(`${path}/files/a.txt`)).body).toMatchObject({
    status: 409,
    detail: expect.stringContaining('fixity'),
  });
  expect(
    pluck(JSON.parse((await run('verify', '--json')).stdout).findings, 'code')
      .map(String)
      .sort(),
  ).toEqual(['damaged-original', 'missing-original']);

  expect((await ok(putFile(vault.admin, path, 'a.txt', 'new'))).file.version).toBe(2);
  await writeFile(storedAt(vault, sha256Of('old')), 'old');
  expect((await run('fixity', '--object', path.slice(-36))).code).toBe(0);
  expect([
    (await metricsOf(vault.anyone)).hvault_fixity_failing_files,
    (await vault.anyone.get(`${path}/files/a.txt`)).text,
  ]).toEqual([0, 'new']);
});

it('checks on its schedule, but not in a vault without files', async () => {
  const vault = await openVault({ fixityDays: 1 / 86_400 });
  expect(await ok(vault.admin.get('/v1/fixity'))).toEqual({ items: [], total: 0, next: null });
  await ok(putFile(vault.admin, await vault.put('1'), 'a.txt', 'one'));
  await until(async () => (await ok(vault.admin.get('/v1/fixity'))).round?.result);
  await rm(storedAt(vault, sha256Of('one')));
  expect((await until(async () => (await ok(vault.admin.get('/v1/fixity'))).items[0])).why).toBe('is missing');
});

it('backs up and restores every version and preview', async () => {
  const vault = await openVault();
  const path = await vault.put('1');
  for (const seed of ['first', 'second'])
    await ok(putFile(vault.admin, path, 'a.png', await pictureOf(seed, { format: 'png', width: 900 })));
  const place = await emptyPlace();
  expect((await place.run('restore', (await backUp(vault)).bag)).code).toBe(0);
  const restored = await place.serve(vault.admin.key);
  for (const query of ['version=1', 'version=1&size=preview', 'size=thumbnail', '']) {
    const [was, is] = [
      await vault.admin.get(`${path}/files/a.png?${query}`),
      await restored.admin.get(`${path}/files/a.png?${query}`),
    ];
    expect([is.status, sha256Of(is.bytes)]).toEqual([200, sha256Of(was.bytes)]);
  }
});

it('keeps files and their quarantine in a bucket', async (context) => {
  const { env, keys, send } = await startMinio(context);
  const vault = await openVault({ originals: readOriginalsUrl(env.HVAULT_ORIGINALS_URL, env) });
  const deposit = await depositOf(vault.admin, '1', [{ name: 'a.txt', bytes: '0123456789' }]);
  expect(await keys()).toEqual([expect.stringContaining('/quarantine/')]);
  const path = `/v1/objects/${(await ok(vault.admin.post(`${deposit}/submit`))).object}`;
  expect(await keys()).toEqual([expect.stringMatching(`/../${sha256Of('0123456789')}$`)]);
  expect((await vault.anyone.get(`${path}/files/a.txt`, { range: 'bytes=3-5' })).text).toBe('345');
  await send('PUT', `/${(await keys())[0]}`, 'other');
  expect((await ok(vault.admin.post(`${path}/fixity`))).ok).toBe(false);
  await expect(readFile(storedAt(vault, sha256Of('0123456789')))).rejects.toThrow('ENOENT');
});

it('follows a link to check it, but not into its own network unless told to', async () => {
  let asked = 0;
  const { url } = await startService(({ url: path }, response) => {
    asked++;
    if (path === '/moved' || path === '/loop') response.writeHead(302, { location: path === '/loop' ? path : '/file' });
    response.statusCode = path === '/gone' ? 404 : response.statusCode;
    response.end('content');
  });
  const vault = await openVault();
  const [path, integrator] = [await vault.put('1'), await vault.as('integrator', 'MNK')];
  const links = {
    a: { url: `${url}/moved`, sha256: sha256Of('content'), size: 7, format: 'txt' },
    b: { url: `${url}/file`, sha256: sha256Of('changed') },
    c: { url: `${url}/file`, size: 3 },
    d: { url: `${url}/gone` },
    e: { url: `${url}/loop` },
    f: { url: `${url.replace('127.0.0.1', 'localhost')}/file` },
  };
  for (const [name, link] of Object.entries(links)) await ok(integrator.put(`${path}/files/${name}/link`, link));
  expect((await ok(integrator.put(`${path}/files/a/link`, links.a))).changed).toBe(false);
  expect((await integrator.put(`${path}/files/x/link`, { url: 'javascript:alert(1)' })).status).toBe(422);

  const details = async () => pluck((await ok(integrator.post(`${path}/fixity`))).items, 'detail');
  expect([new Set(await details()), asked]).toEqual([new Set([expect.stringContaining('not public')]), 0]);
  await vault.restart({ linkNetworks: ['127.0.0.1', '::1'] });
  expect(await details()).toEqual(
    [
      'has the SHA-256 that was declared',
      'but .* was declared',
      'more than the 3 bytes',
      'status 404',
      'more than 5 times',
      'was not compared',
    ].map((words) => expect.stringMatching(words)),
  );
  expect((await ok(vault.anyone.get(path))).files[3]).toMatchObject({
    link: links.d.url,
    lastCheck: { outcome: 'fail' },
  });
  expect((await vault.anyone.get(`${path}/files/a`)).text).toBe('content');
});
