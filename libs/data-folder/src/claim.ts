// A folder is held by whoever made the highest-numbered file in its `lock`. Making a file under a given name can
// succeed only once, so of several processes that find the holder dead, exactly one takes over.
import { randomUUID } from 'node:crypto';
import { access, constants, link, mkdir, readdir, readFile, rename, rm, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCodeOf, messageOf } from '#libs/errors';
import { describeSelf, HEARTBEAT_MS, type Holder, isAlive } from './holder.js';

export interface Claim {
  /** Tells other commands where to reach this process. */
  announce(server: Pick<Holder, 'url' | 'servesApi' | 'certificate'>): Promise<void>;
  release(): Promise<void>;
}

export class FolderInUse extends Error {
  constructor(
    folder: string,
    readonly holder: Holder,
  ) {
    const address = holder.url && !holder.temporary ? `, at ${holder.url}` : '';
    super(
      `${folder} is in use by another Heritage Vault (process ${holder.pid}${address}). Stop that one, or choose another folder with --data.`,
    );
  }
}

/** Creates the folder if need be. */
export async function claimFolder(folder: string, { temporary }: { temporary: boolean }): Promise<Claim> {
  const lock = join(folder, 'lock');
  try {
    await mkdir(lock, { recursive: true, mode: 0o700 });
    await access(lock, constants.W_OK);
  } catch (cause) {
    throw new Error(`${folder} cannot be the data folder (${messageOf(cause)}). Choose another with --data.`, {
      cause,
    });
  }
  const self = await describeSelf(folder, temporary);

  for (;;) {
    const last = (await claimsIn(lock)).at(-1) ?? 0;
    const holder = await holderIn(join(lock, String(last)));
    if (holder && (await isAlive(holder, self, join(lock, String(last))))) throw new FolderInUse(folder, holder);

    const file = join(lock, String(last + 1));
    if (!(await create(file, self))) continue;
    const claims = await claimsIn(lock);
    if (claims.at(-1) !== last + 1) continue;
    await Promise.all(claims.slice(0, -1).map((older) => rm(join(lock, String(older)), { force: true })));
    return hold(file, self);
  }
}

function hold(file: string, self: Holder): Claim {
  // A missed beat harms nothing while the next one lands, and a folder that cannot be written fails elsewhere too.
  const beat = setInterval(
    () => void utimes(file, new Date(), new Date()).catch(() => undefined),
    HEARTBEAT_MS,
  ).unref();
  const rewrite = async (content: Holder | null): Promise<void> => rename(await draft(file, content), file);
  return {
    announce: (server) => rewrite({ ...self, ...server }),
    // The file stays, or its number could be taken a second time.
    release: () => {
      clearInterval(beat);
      return rewrite(null);
    },
  };
}

async function claimsIn(lock: string): Promise<number[]> {
  const names = (await readdir(lock)).filter((name) => /^\d+$/.test(name));
  return names.map(Number).sort((a, b) => a - b);
}

/** A power cut may leave the file empty. */
async function holderIn(file: string): Promise<Holder | null> {
  try {
    return JSON.parse(await readFile(file, 'utf8')) as Holder | null;
  } catch (error) {
    if (error instanceof SyntaxError || errorCodeOf(error) === 'ENOENT') return null;
    throw error;
  }
}

async function create(file: string, self: Holder): Promise<boolean> {
  const written = await draft(file, self);
  try {
    await link(written, file);
    return true;
  } catch (error) {
    if (errorCodeOf(error) === 'EEXIST') return false;
    throw error;
  } finally {
    await rm(written);
  }
}

async function draft(file: string, content: Holder | null): Promise<string> {
  const path = `${file}.${randomUUID()}`;
  await writeFile(path, JSON.stringify(content));
  return path;
}
