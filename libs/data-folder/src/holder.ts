import { readFile, readlink, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { errorCodeOf } from '#libs/errors';

/** What the process that has a data folder open says about itself. */
export interface Holder {
  readonly pid: number;
  /** Tells the process from a later one that has the same ID. */
  readonly birth: string;
  /** Where its ID has a meaning: the host, and the container if there is one. */
  readonly realm: string;
  /** Tells the folder from a copy of it. */
  readonly folderId: string;
  /** A command that will let go by itself, rather than a server. */
  readonly temporary: boolean;
  /** Both stand once it has started. */
  readonly url?: string;
  readonly servesApi?: boolean;
  /** In PEM, if it speaks TLS. */
  readonly certificate?: string;
}

export const HEARTBEAT_MS = 1000;

export async function describeSelf(folder: string, temporary: boolean): Promise<Holder> {
  const container = await readlink('/proc/self/ns/pid').catch(() => '');
  const folderId = String((await stat(folder, { bigint: true })).ino);
  return {
    pid: process.pid,
    birth: (await birthOf(process.pid)) ?? '',
    realm: `${hostname()} ${container}`,
    folderId,
    temporary,
  };
}

/** A process in another container cannot be seen from here, so its heartbeat on the claim's file must speak for it. */
export async function isAlive(holder: Holder, self: Holder, claimFile: string): Promise<boolean> {
  if (holder.folderId !== self.folderId) return false;
  if (holder.realm === self.realm) return (await birthOf(holder.pid)) === holder.birth;

  const lastBeat = (): Promise<number | undefined> =>
    stat(claimFile).then(
      ({ mtimeMs }) => mtimeMs,
      () => undefined,
    );
  const before = await lastBeat();
  for (let beat = 0; beat < 10; beat++) {
    await setTimeout(HEARTBEAT_MS);
    if ((await lastBeat()) !== before) return true;
  }
  return false;
}

/** Nothing for a process that has ended, and an empty text where the system does not tell when one began. */
async function birthOf(pid: number): Promise<string | undefined> {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCodeOf(error) === 'ESRCH') return undefined;
  }
  const status = await readFile(`/proc/${pid}/stat`, 'utf8').catch(() => '');
  const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
  return fields[0] === 'Z' ? undefined : (fields[19] ?? '');
}
