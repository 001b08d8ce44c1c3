// Makes a checkout runnable: installs the packages and compiles the source, each only when it is out of date.
// It runs before any package is there, so it uses Node alone.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const stamp = join(root, 'dist', '.built-from');
const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

function run(purpose, command, args) {
  console.error(`${purpose}...`);
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2] });
  if (status === 0) return;
  console.error(`${purpose} failed${error ? `: ${error.message}` : '.'}`);
  process.exit(status ?? 1);
}

function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  return Object.entries({ ...dependencies, ...devDependencies }).every(
    ([name, version]) =>
      existsSync(join(root, 'node_modules', name, 'package.json')) &&
      readJson('node_modules', name, 'package.json').version === version,
  );
}

/** One line for each input of the compiler, so that a changed, added or removed file shows. */
function describeSources() {
  const sources = readJson('tsconfig.build.json')
    .include.filter((folder) => existsSync(join(root, folder)))
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file)))
    .filter((file) => /\.tsx?$/.test(file) && !file.endsWith('.test.ts'));
  return [...sources, 'tsconfig.json', 'tsconfig.build.json', 'tsconfig.client.json', 'package.json']
    .map((file) => `${file} ${statSync(join(root, file)).mtimeMs}`)
    .join('\n');
}

function build() {
  const sources = describeSources();
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === sources) return;
  rmSync(join(root, 'dist'), { recursive: true, force: true });
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  run('Building', process.execPath, [compiler, '--project', 'tsconfig.build.json']);
  run("Declaring the client's types", process.execPath, [compiler, '--project', 'tsconfig.client.json']);
  writeFileSync(stamp, sources);
}

if (!process.argv.includes('--build-only') && !isInstalled()) {
  run('Installing', 'npm', ['ci', '--include=dev', '--no-audit', '--loglevel=error']);
}
build();
