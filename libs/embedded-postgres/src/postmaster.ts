import { existsSync } from 'node:fs';
import { readFile, readlink, realpath, rm } from 'node:fs/promises';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { errorCodeOf } from '#libs/errors';

/** What a running server says about itself in postmaster.pid. */
export interface Postmaster {
  readonly pid: number;
  readonly socketFolder: string;
  readonly ready: boolean;
}

const STOP_LIMIT_MS = 60_000;

export async function readPostmaster(cluster: string): Promise<Postmaster | undefined> {
  try {
    const [pid, , , , socketFolder = '', , , status] = (await readFile(join(cluster, 'postmaster.pid'), 'utf8')).split(
      '\n',
    );
    return { pid: Number(pid), socketFolder, ready: status?.trim() === 'ready' };
  } catch (error) {
    if (errorCodeOf(error) === 'ENOENT') return undefined;
    throw error;
  }
}

/** Stops a server that outlived its vault, or clears the note of one that died. The caller holds the data folder. */
export async function stopLeftover(cluster: string): Promise<void> {
  const deadline = Date.now() + STOP_LIMIT_MS;
  for (let server = await readPostmaster(cluster); server; server = await readPostmaster(cluster)) {
    if (!(await servesCluster(server, cluster))) return rm(join(cluster, 'postmaster.pid'), { force: true });
    if (Date.now() > deadline)
      throw new Error(`An earlier PostgreSQL (process ${server.pid}) does not let go of ${cluster}.`);
    try {
      process.kill(server.pid, 'SIGINT');
    } catch (error) {
      if (errorCodeOf(error) !== 'ESRCH') throw error;
    }
    await setTimeout(50);
  }
}

/** A process ID alone proves nothing: after a reboot it may be anyone's. */
async function servesCluster({ pid, socketFolder }: Postmaster, cluster: string): Promise<boolean> {
  if (!(pid > 0)) return false;
  if (existsSync('/proc/self')) {
    const [folder, program] = await Promise.all(
      ['cwd', 'exe'].map((link) => readlink(`/proc/${pid}/${link}`).catch(() => undefined)),
    );
    if (folder && program) return folder === (await realpath(cluster)) && program.includes('postgres');
  }
  return new Promise((resolve) => {
    const socket = connect(join(socketFolder, '.s.PGSQL.5432'));
    socket.once('error', () => resolve(false));
    socket.once('connect', () => {
      socket.destroy();
      resolve(true);
    });
  });
}
