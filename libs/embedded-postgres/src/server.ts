import { spawn } from 'node:child_process';
import { mkdir, mkdtemp, open, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { messageOf } from '#libs/errors';
import { ensureCluster, SUPERUSER } from './cluster.js';
import { chooseLauncher, type Launcher } from './launcher.js';
import { readPostmaster, stopLeftover } from './postmaster.js';

export interface EmbeddedPostgres {
  readonly url: string;
  stop(): Promise<void>;
}

interface Launched extends EmbeddedPostgres {
  /** Resolves when the server has ended, for whatever reason. */
  readonly ended: Promise<void>;
}

const RESTART_MS = 500;

// The shell's input is a pipe from Node. It closes however Node ends, even by kill -9, and that stops the server.
const WATCHDOG = `
  scratch=$1; shift
  exec 3<&0
  "$@" </dev/null 3<&- & server=$!
  { read -r _ <&3; kill -INT "$server"; } & watcher=$!
  wait "$server"
  kill "$watcher" 2>/dev/null
  rm -rf -- "$scratch"`;

const SETTINGS = {
  listen_addresses: '',
  port: '5432',
  // Enough for several processes of the vault.
  max_connections: '250',
  shared_buffers: '256MB',
  work_mem: '32MB',
  maintenance_work_mem: '128MB',
  // After each checkpoint, a page's first change logs all of it. Rarer checkpoints spare a large replay much of that.
  max_wal_size: '4GB',
  // The default lives in /dev/shm, of which a container has only 64 MB.
  dynamic_shared_memory_type: 'sysv',
  log_checkpoints: 'off',
  log_min_error_statement: 'panic',
};

/** A socket's path may be 107 bytes long, so a deep temporary folder will not do. */
const socketParent = (): string => (Buffer.byteLength(tmpdir()) <= 60 && !tmpdir().includes(',') ? tmpdir() : '/tmp');

/**
 * Starts PostgreSQL on `cluster`, creating it if need be. It listens only on a socket that no other user can reach. If it
 * dies, it is started again at the same address.
 */
export async function startEmbeddedPostgres(
  cluster: string,
  warn: (message: string) => void = () => undefined,
): Promise<EmbeddedPostgres> {
  const scratch = await mkdtemp(join(socketParent(), 'hvault-'));
  let server = await startIn(scratch, cluster, (launcher) => ensureCluster(cluster, launcher));
  let isStopping = false;

  const keepRunning = async (): Promise<void> => {
    for (let lastFailure = ''; ;) {
      await server.ended;
      if (isStopping) return;
      if (!lastFailure) warn(`The embedded PostgreSQL has stopped (see ${cluster}.log), and is started again.`);
      try {
        await mkdir(scratch, { mode: 0o700 });
        server = await startIn(scratch, cluster);
        lastFailure = '';
        if (isStopping) return await server.stop();
      } catch (error) {
        if (messageOf(error) !== lastFailure) warn(messageOf(error));
        lastFailure = messageOf(error);
        await setTimeout(RESTART_MS);
      }
    }
  };
  const kept = keepRunning();
  return {
    url: server.url,
    stop: async () => {
      isStopping = true;
      await Promise.all([server.stop(), kept]);
    },
  };
}

/** @param scratch a new private folder, which is gone when the server is */
async function startIn(
  scratch: string,
  cluster: string,
  prepare?: (launcher: Launcher) => Promise<void>,
): Promise<Launched> {
  try {
    const launcher = await chooseLauncher(scratch);
    await launcher.handOver(scratch);
    await prepare?.(launcher);
    await stopLeftover(cluster);
    return await launch(cluster, scratch, launcher);
  } catch (error) {
    await rm(scratch, { recursive: true, force: true });
    throw error;
  }
}

/** The address of the server that another process runs on `cluster`, once it takes connections. */
export async function runningPostgresUrl(cluster: string): Promise<string | undefined> {
  const server = await readPostmaster(cluster);
  return server?.ready ? urlOf(server.socketFolder) : undefined;
}

async function launch(cluster: string, scratch: string, launcher: Launcher): Promise<Launched> {
  const logPath = `${cluster}.log`;
  const log = await open(logPath, 'a', 0o600);
  const logStart = (await log.stat()).size;
  const settings = Object.entries(SETTINGS).flatMap(([name, value]) => ['-c', `${name}=${value}`]);
  const command = [...launcher.commandFor('postgres'), '-k', scratch, ...settings];

  // Detached, so that Ctrl-C reaches Node alone, which finishes its writes before it lets the server go.
  const shell = spawn('/bin/sh', ['-c', WATCHDOG, 'hvault-postgres', scratch, ...command], {
    cwd: cluster,
    detached: true,
    stdio: ['pipe', log.fd, log.fd],
    ...launcher.user,
  });
  let running = true;
  const ended = new Promise((resolve) => shell.once('exit', resolve).once('error', resolve)).then(() => {
    running = false;
  });
  await log.close();

  const url = urlOf(scratch);
  while ((await runningPostgresUrl(cluster)) !== url) {
    if (!running) {
      const said = (await readFile(logPath)).subarray(logStart).toString().trim().split('\n');
      const cause = said.find((line) => /FATAL|PANIC/.test(line)) ?? said.at(-1);
      throw new Error(`The embedded PostgreSQL did not start: ${cause} (see ${logPath})`);
    }
    await setTimeout(20);
  }

  return {
    url,
    ended,
    stop: async () => {
      shell.stdin?.destroy();
      await ended;
    },
  };
}

function urlOf(socketFolder: string): string {
  return `postgres://${SUPERUSER}@localhost:5432/postgres?host=${encodeURIComponent(socketFolder)}`;
}
