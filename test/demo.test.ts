import { execSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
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
