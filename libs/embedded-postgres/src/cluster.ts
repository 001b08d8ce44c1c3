import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Launcher } from './launcher.js';

export const SUPERUSER = 'hvault';
const POSTGRES_MAJOR = '18';

/** Creates the cluster unless it is there. It is built aside and renamed, so a start that is cut short leaves no half. */
export async function ensureCluster(folder: string, launcher: Launcher): Promise<void> {
  if (existsSync(folder)) {
    await checkVersion(folder);
    return launcher.handOver(folder);
  }

  const draft = `${folder}.new`;
  // The initdb of a start that was killed may still be writing there, and stops once its files are gone.
  await rm(draft, { recursive: true, force: true, maxRetries: 20 });
  await mkdir(draft, { recursive: true, mode: 0o700 });
  await launcher.handOver(draft);

  const [program, ...leading] = launcher.commandFor('initdb');
  const options = [
    '-U',
    SUPERUSER,
    '--auth=trust',
    '-E',
    'UTF8',
    '--locale-provider=builtin',
    '--builtin-locale=C.UTF-8',
  ];
  await promisify(execFile)(program, [...leading, ...options, '--locale=C'], { cwd: draft, ...launcher.user }).catch(
    (cause: Error & { stderr?: string }) => {
      throw new Error(`The database could not be created in ${folder}: ${cause.stderr?.trim() || cause.message}`, {
        cause,
      });
    },
  );
  await rename(draft, folder);
}

async function checkVersion(folder: string): Promise<void> {
  const versionFile = join(folder, 'PG_VERSION');
  if (!existsSync(versionFile))
    throw new Error(`${folder} is not a whole database: PG_VERSION is missing or unreadable.`);
  const major = (await readFile(versionFile, 'utf8')).trim();
  if (major !== POSTGRES_MAJOR) {
    throw new Error(
      `${folder} was written by PostgreSQL ${major}, and this release embeds ${POSTGRES_MAJOR}. Open it with the Heritage Vault that wrote it, or a newer one.`,
    );
  }
}
