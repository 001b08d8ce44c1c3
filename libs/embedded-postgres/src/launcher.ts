import { execFile } from 'node:child_process';
import { chmod, cp, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { locateBinaries } from './binaries.js';

const run = promisify(execFile);
const NOBODY = 65534;

/** How to run PostgreSQL's programs, which refuse to run as root. */
export interface Launcher {
  /** The program and its leading arguments, to work on the cluster in the current directory. */
  commandFor(program: 'initdb' | 'postgres'): [string, ...string[]];
  /** Makes a folder belong to the user that the programs run as. */
  handOver(folder: string): Promise<void>;
  readonly user: { uid?: number; gid?: number };
}

/** @param scratch a private folder that lasts as long as the server */
export async function chooseLauncher(scratch: string): Promise<Launcher> {
  const binaries = await locateBinaries();
  if (process.getuid?.() !== 0) {
    return {
      commandFor: (program) => [join(binaries, 'bin', program), '-D', '.'],
      handOver: async () => undefined,
      user: {},
    };
  }

  // In a user namespace of its own, root looks like nobody but can still reach root's files.
  if (await canUnshare()) {
    return {
      commandFor: (program) => ['unshare', '--user', join(binaries, 'bin', program), '-D', '.'],
      handOver: (folder) => changeOwner(folder, 0),
      user: {},
    };
  }

  // Most containers forbid that. The real nobody gets a copy of the programs, and reaches the cluster through its
  // working directory, which is entered before root is given up and so may lie under a folder that only root can read.
  const copy = join(scratch, 'native');
  await cp(binaries, copy, { recursive: true, verbatimSymlinks: true });
  await chmod(copy, 0o755);
  await changeOwner(copy, NOBODY);
  return {
    commandFor: (program) => [join(copy, 'bin', program), '-D', '/proc/self/cwd'],
    handOver: (folder) => changeOwner(folder, NOBODY),
    user: { uid: NOBODY, gid: NOBODY },
  };
}

function canUnshare(): Promise<boolean> {
  return run('unshare', ['--user', 'true']).then(
    () => true,
    () => false,
  );
}

async function changeOwner(folder: string, id: number): Promise<void> {
  if ((await stat(folder)).uid !== id) await run('chown', ['-R', `${id}:${id}`, folder]);
}
