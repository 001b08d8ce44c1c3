import { execFile, execSync, spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it } from 'vitest';
import { shippedFile } from '#libs/release';
import { hvault, serve } from '#test/cli';
import { visitorOf } from '#test/forms';
import { ok } from '#test/http';
import { newFolder } from '#test/scratch';

it('serves the examples apart from real data, and all that it suggests works', async () => {
  const cwd = await newFolder();
  const env = { HVAULT_DATA: join(cwd, 'real'), HVAULT_DATABASE_URL: 'postgres://localhost/real?host=/no/such/folder' };
  const demo = await serve(['--demo'], { cwd, env });
  expect(readdirSync(cwd)).toEqual(['hvault-demo']);
  expect(await ok(demo.anyone.get('/v1/search'))).toMatchObject({
    total: 33,
    facets: { 'condition.grade': [{ count: 2 }, { count: 2 }, { count: 2 }] },
  });

  const visitor = visitorOf(() => demo.url);
  await visitor.get(/Sign in as admin +(\S+)/.exec(demo.output.stdout)?.[1] ?? '');
  expect((await visitor.get('/console/formats')).text).toContain('33 annotations are held');

  const paths = [...demo.output.stdout.matchAll(/curl '?http:\/\/[^/]+([^'\n]+)/g)].map(([, path = '']) => path);
  expect(paths).toHaveLength(7);
  for (const path of paths) expect((await demo.anyone.get(path)).text).toMatch(/M-1/);
  const commands = demo.output.stdout.match(/(?<=^ {2}node ).*/gm) ?? [];
  const outputs = commands.map((command) =>
    execSync(`"${process.execPath}" ${command}`, { cwd, env: {}, stdio: 'pipe' }).toString(),
  );
  expect(outputs).toEqual([expect.stringContaining('Registered inventory'), expect.stringContaining('5 found')]);

  const { next } = await ok(demo.admin.get('/v1/events?limit=1000'));
  await demo.stop();
  expect((await ok((await serve(['--demo'], { cwd })).admin.get(`/v1/events?cursor=${next}`))).items).toEqual([]);
});

it('refuses a folder that holds other data', async () => {
  const data = await newFolder();
  writeFileSync(join(data, 'admin.key'), 'real');
  expect(await hvault(['serve', '--demo', '--data', data])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('holds other data'),
  });
});

it('can be audited by following docs/audit.md', async ({ skip }) => {
  const missing = ['bash', 'curl', 'jq'].find((program) => spawnSync(program, ['--version']).error);
  if (missing && process.env.CI) throw new Error(`${missing} is missing`);
  skip(!!missing, `${missing} is not installed`);

  const cwd = await newFolder();
  const server = await serve(['--demo'], { cwd });
  const { key } = await ok(server.admin.post('/v1/keys', { name: 'Audit office', role: 'archivist' }));
  const blocks = [...readFileSync(shippedFile('docs', 'audit.md'), 'utf8').matchAll(/```sh\n([^`]+)```/g)].map(
    ([, block]) => block,
  );
  const script = ['set -euo pipefail', 'hvault() { "$NODE" "$HVAULT" "$@"; }', ...blocks].join('\n');
  const env = {
    PATH: process.env.PATH,
    NODE: process.execPath,
    HVAULT: shippedFile('bin', 'hvault.js'),
    HVAULT_URL: server.url,
    HVAULT_KEY: key,
  };
  const { stdout } = await promisify(execFile)('bash', ['-c', script], { cwd, env });

  expect(stdout).toMatch(/^0\t\S+\tingestion\tsuccess\tfalse\tAdministrator\tRegistered by DEMO as M-1/);
  expect(stdout).toContain('match the seal');
  expect(readFileSync(join(cwd, 'next-seal.json'), 'utf8')).toBe(readFileSync(join(cwd, 'seal.json'), 'utf8'));
  expect(readFileSync(join(cwd, 'demo-events.csv'), 'utf8')).toContain(',M-1,');
  expect((await ok(server.admin.get('/v1/premis/events?type=fix&limit=1'))).total).toBe(1);
});
