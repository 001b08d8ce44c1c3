// The README and the guides, followed to the letter.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { expect, it, onTestFinished, type TestContext } from 'vitest';
import { shippedFile } from '#libs/release';
import { serve } from '#test/cli';
import { ok } from '#test/http';
import { outsideProgram } from '#test/programs';
import { newFolder } from '#test/scratch';
import { until } from '#test/vault';

const read = (page: string) => readFileSync(shippedFile(page), 'utf8');
const blocksOf = (page: string, language = 'sh') =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]+?)^\`\`\``, 'gm'))].map(([, block = '']) => block);

/** A folder with the examples, and with the package as if it were installed. */
async function workplace() {
  const cwd = await newFolder();
  symlinkSync(shippedFile('examples'), join(cwd, 'examples'));
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(shippedFile(), join(cwd, 'node_modules', 'heritage-vault'));
  return cwd;
}

async function follow(context: TestContext, blocks: string[], cwd: string, settings = {}) {
  const script = ['set -euo pipefail', 'hvault() { "$NODE" "$HVAULT" "$@"; }', ...blocks].join('\n');
  for (const program of ['curl', 'jq']) if (script.includes(`${program} `)) outsideProgram(context, program);
  const env = { PATH: process.env.PATH, NODE: process.execPath, HVAULT: shippedFile('bin', 'hvault.js'), ...settings };
  return (await promisify(execFile)(outsideProgram(context, 'bash'), ['-c', script], { cwd, env })).stdout;
}

async function demoFor(role: string, institution?: string) {
  const cwd = await workplace();
  const { url, admin } = await serve(['--demo'], { cwd });
  const { key } = await ok(admin.post('/v1/keys', { name: 'A reader of the guide', role, institution }));
  return { cwd, admin, env: { HVAULT_URL: url, HVAULT_KEY: key } };
}

it("starts the demo by the README's first command", async (context) => {
  const [start = '', test] = blocksOf('README.md')[0]?.replace(/ *#.*/g, '').split('\n') ?? [];
  expect(test).toBe('npm test');
  const [npm = '', ...args] = start.split(' ');
  // It must not build anew under the other tests. .ci/try-installed runs it whole, in a clean clone.
  const env = { ...process.env, npm_config_ignore_scripts: 'true' };
  const server = spawn(
    outsideProgram(context, npm),
    [...args, '--port', '0', '--data', join(await newFolder(), 'demo')],
    { cwd: shippedFile(), env },
  );
  const ended = once(server, 'close');
  onTestFinished(async () => {
    server.kill();
    await ended;
  });
  let said = '';
  server.stdout.on('data', (chunk) => (said += chunk));
  await until(() => said.includes('Sign in as admin') || server.exitCode !== null);
  const answer = await fetch(`${/serving at (\S+)/.exec(said)?.[1]}/v1/search`);
  expect(await answer.json()).toMatchObject({ total: 33 });
});

it("plays the README's scene, and then the operators' guide on that vault", async (context) => {
  const cwd = await workplace();
  const scene = await follow(context, blocksOf('README.md').slice(1), cwd);
  expect(scene).toMatch(/Harbour with Herring Boats[^]*Registered inventory[^]*5 found/);
  expect(await follow(context, blocksOf('docs/guides/operators.md'), cwd)).toContain('match the seal');
});

it("follows the integrators' guide", async (context) => {
  const { cwd, env } = await demoFor('integrator', 'DEMO');
  expect(await follow(context, blocksOf('docs/guides/integrators.md'), cwd, env)).toBe('Harbour at dusk\n');
  const program = ['--input-type=module', '--eval', blocksOf('docs/guides/integrators.md', 'js').join('\n')];
  const { stdout } = await promisify(execFile)(process.execPath, program, { cwd, env });
  expect(stdout).toContain("pointer: '/body/grade'");
  expect(stdout.match(/ active$/gm)?.length).toBeGreaterThan(33);
});

it("follows the archivists' guide", async (context) => {
  const { cwd, admin, env } = await demoFor('archivist');
  const stdout = await follow(context, blocksOf('docs/guides/archivists.md'), cwd, env);
  expect(stdout).toMatch(/^0\t\S+\tingestion\tsuccess\tfalse\tAdministrator\tRegistered by DEMO as M-1/);
  expect(stdout).toContain('match the seal');
  expect(readFileSync(join(cwd, 'next-seal.json'), 'utf8')).toBe(readFileSync(join(cwd, 'seal.json'), 'utf8'));
  expect(readFileSync(join(cwd, 'demo-events.csv'), 'utf8')).toContain(',M-1,');
  expect((await ok(admin.get('/v1/premis/events?type=fix&limit=1'))).total).toBe(1);
});

it("follows the admins' guide", async (context) => {
  const { cwd, env } = await demoFor('admin');
  const stdout = await follow(context, blocksOf('docs/guides/admins.md'), cwd, env);
  expect(stdout).toMatch(/"key":"hv_[^]*Registered inventory[^]*5 found/);
  expect(stdout.split('\n').slice(-10).join('\n')).toContain('Riverside Printing Works');
});

it('has no link to a missing file or heading, and no page that nothing links to', () => {
  const docs = readdirSync(shippedFile('docs'), { recursive: true, encoding: 'utf8' }).filter((file) =>
    file.endsWith('.md'),
  );
  const pages = ['README.md', ...docs.map((file) => join('docs', file))];
  const links = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]+))?\)/g)].map(([, path, anchor]) => ({
      page,
      anchor,
      target: path ? join(dirname(page), path) : page,
    })),
  );
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.+)/gm)].map(([, heading = '']) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, '')
        .replaceAll(' ', '-'),
    );
  expect(
    links.filter(
      ({ target, anchor }) => !existsSync(shippedFile(target)) || (anchor && !anchorsOf(target).includes(anchor)),
    ),
  ).toEqual([]);
  expect(pages.slice(1).filter((page) => !links.some(({ target }) => target === page))).toEqual([]);
});
