import { type ChildProcess, spawn } from 'node:child_process';
import { hash } from 'node:crypto';
import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { TestContext } from 'vitest';
import { VirusScanner } from '#libs/virus-scan';
import { outsideProgram } from './programs.js';
import { afterThisTest, newFolder } from './scratch.js';
import { until } from './vault.js';

export const MARKER = 'This harmless text stands for a virus.\n';

/** The real daemon, which takes 1 MB at most and whose only signatures are those of these files. */
export async function startClamd(context: Pick<TestContext, 'skip'>, infected: (string | Buffer)[] = [MARKER]) {
  const program = outsideProgram(context, 'clamd');
  const folder = await newFolder();
  const address = { path: join(folder, 'clamd.sock') };
  await writeFile(
    join(folder, 'test.hdb'),
    infected.map((bytes) => `${hash('md5', bytes)}:${bytes.length}:Test.Marker\n`).join(''),
  );
  await writeFile(
    join(folder, 'clamd.conf'),
    `LocalSocket ${address.path}\nDatabaseDirectory ${folder}\nTemporaryDirectory ${folder}\nForeground yes\nStreamMaxLength 1M\n`,
  );

  let daemon: ChildProcess | undefined;
  const start = async () => {
    const started = (daemon = spawn(program, ['-c', join(folder, 'clamd.conf')], { stdio: 'ignore' }));
    await until(async () => started.exitCode !== null || (await new VirusScanner(address).isUp()));
    if (started.exitCode !== null) throw new Error('clamd did not start.');
  };
  const stop = async () => {
    if (daemon?.kill('SIGKILL')) await once(daemon, 'exit');
    daemon = undefined;
  };
  afterThisTest(stop);
  await start();
  return { address, start, stop };
}
