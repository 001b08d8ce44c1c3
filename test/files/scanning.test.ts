import { existsSync } from 'node:fs';
import { expect, it } from 'vitest';
import { MARKER, startClamd } from '#test/clamd';
import { depositOf, fileStepsOf, pictureOf, putFile, sha256Of, storedAt, unsettledIn } from '#test/files';
import { metricsOf, ok, pluck } from '#test/http';
import { openVault, until } from '#test/vault';
import { zipOf } from '#test/zip';

it('passes a clean file, and deletes and reports an infected one however it comes', async (context) => {
  const picture = await pictureOf('infected');
  const vault = await openVault({ scanner: (await startClamd(context, [MARKER, picture])).address });
  const path = await vault.put('1');
  await ok(putFile(vault.admin, path, 'clean.txt', 'clean'));
  expect(await fileStepsOf(vault.anyone, path)).toEqual(
    expect.arrayContaining(['virus check success', 'unquarantine success']),
  );

  const { body } = await putFile(vault.admin, path, 'bad.txt', MARKER, { query: 'size=1' });
  expect(pluck(body.errors, 'detail')).toEqual([
    expect.stringContaining('1 were declared'),
    expect.stringMatching(/infected with Test.Marker.*, and has been deleted/),
  ]);
  expect(await fileStepsOf(vault.admin, path)).toContain('virus check fail');

  const deposit = await depositOf(vault.admin, 'new', [
    { name: 'ok.txt', bytes: 'fine' },
    { name: 'bad.txt', bytes: MARKER },
  ]);
  expect((await vault.admin.post(`${deposit}/submit`)).status).toBe(422);
  const run = await vault.import(
    await zipOf({ 'bad.jpg': picture, 'good.jpg': await pictureOf('good') }),
    'institution=MNK',
  );
  expect([run.created, run.rejected, run.warnings[0]]).toEqual([1, 1, expect.stringContaining('bad.jpg is infected')]);

  await vault.settled();
  expect((await ok(vault.admin.get('/v1/premis/events?type=vir&outcome=fail'))).total).toBe(3);
  await until(async () => (await unsettledIn(vault)).length === 0);
  expect([MARKER, picture, 'fine'].filter((bytes) => existsSync(storedAt(vault, sha256Of(bytes))))).toEqual([]);
});

it('holds files while the scanner is down, through a restart, and judges them when it is back', async (context) => {
  const clamd = await startClamd(context);
  const vault = await openVault({ scanner: clamd.address });
  const path = await vault.put('1');
  await clamd.stop();
  const held = [await putFile(vault.admin, path, 'a.txt', 'clean'), await putFile(vault.admin, path, 'b.txt', MARKER)];
  expect(held[0]).toMatchObject({
    status: 202,
    body: { status: 'held', why: expect.stringContaining('cannot be reached') },
  });
  const run = await vault.import(await zipOf({ 'c.jpg': await pictureOf('c') }), 'institution=MNK');
  expect(run.warnings).toEqual([expect.stringContaining('It is held as deposit')]);

  // Not even a server without a scanner lets them through.
  await vault.restart({ scanner: undefined });
  expect((await vault.admin.post(`/v1/deposits/${held[0]?.body.deposit}/submit`)).status).toBe(202);
  expect([(await ok(vault.admin.get(path))).files, (await metricsOf(vault.anyone)).hvault_deposits_held]).toEqual([
    [],
    3,
  ]);

  await vault.restart();
  await clamd.start();
  await until(async () => (await ok(vault.admin.get('/v1/deposits'))).total === 0);
  expect(pluck((await ok(vault.admin.get(path))).files, 'name')).toEqual(['a.txt']);
  expect((await ok(vault.admin.get(`/v1/deposits/${held[1]?.body.deposit}`))).state).toBe('refused');
  expect((await vault.anyone.get('/v1/institutions/MNK/objects/c.jpg')).status).toBe(200);

  const large = await ok(putFile(vault.admin, path, 'large.txt', 'x'.repeat(3_000_000)));
  expect(large.why).toContain('StreamMaxLength');
  await ok(vault.admin.post(`/v1/deposits/${large.deposit}/release`, { reason: 'Too large' }));
  expect((await vault.anyone.get(`${path}/premis`)).text).toContain(
    'Not scanned for viruses: an admin has released it',
  );
});
