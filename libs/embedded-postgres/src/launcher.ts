import { execFile } from 'node:child_process';
import { chmod, cp, stat } from 'node:fs/promises';
import { userInfo } from 'node:os';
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
  const uid = process.getuid?.();
  // In a user namespace of its own, a user looks like nobody but can still reach their files. That also serves one who
  // has no name, as in many containers, for initdb insists on one.
  const disguise = (uid === 0 || !hasName()) && (await canUnshare()) ? (['unshare', '--user'] as const) : undefined;
  if (disguise ?? uid !== 0) {
    return {
      commandFor: (program) => [...(disguise ?? ([] as const)), join(binaries, 'bin', program), '-D', '.'],
      handOver: async (folder) => (uid === 0 ? changeOwner(folder, 0) : undefined),
      user: {},
    };
  }

  // Most containers forbid that. For root, the real nobody gets a copy of the programs, and reaches the cluster through its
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

function hasName(): boolean {
  try {
    return userInfo().username !== '';
  } catch {
    return false;
  }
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
