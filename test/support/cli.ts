import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readAdminKey } from '#libs/data-folder';
import { shippedFile } from '#libs/release';
import { clientOf } from './http.js';
import { afterThisTest } from './scratch.js';
import { until } from './vault.js';

interface Options {
  cwd?: string;
  env?: Record<string, string | undefined>;
}

/** The compiled command in a process of its own. It never sees the settings of whoever runs the tests. */
export function startHvault(args: string[], { cwd, env }: Options = {}) {
  const clean = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('HVAULT_')));
  const child = spawn(process.execPath, [shippedFile('bin', 'hvault.js'), ...args], { cwd, env: { ...clean, ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const)
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  const ended = once(child, 'close').then(([code]) => ({ code: code as number | null, ...output }));
  const stop = (signal: NodeJS.Signals = 'SIGTERM') => {
    child.kill(signal);
    return ended;
  };
  afterThisTest(stop);
  return { child, output, ended, stop };
}

export const hvault = (args: string[], options?: Options) => startHvault(args, options).ended;

export async function serve(args: string[], options?: Options) {
  const server = startHvault(['serve', '--port', '0', ...args], options);
  await until(() => server.output.stdout.includes('Admin key') || server.child.exitCode !== null);
  const [, url, folder = ''] = /serving at (\S+)[^]*Data folder +(.+)/.exec(server.output.stdout) ?? [];
  if (!url) throw new Error((await server.ended).stderr);
  return { ...server, url, admin: clientOf(() => url, await readAdminKey(folder)), anyone: clientOf(() => url) };
}
