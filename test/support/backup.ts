import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { startServer } from '#apps/server';
import { hvault } from './cli.js';
import { clientOf } from './http.js';
import { afterThisTest, newDatabase, newFolder, query } from './scratch.js';
import type { TestVault } from './vault.js';

/** Through the API, as from another machine. */
export async function backUp(vault: TestVault) {
  const bag = join(await newFolder(), 'bag');
  const result = await hvault(['backup', bag, '--json'], {
    env: { HVAULT_URL: vault.url(), HVAULT_KEY: vault.admin.key },
  });
  return { ...result, bag, report: JSON.parse(result.stdout) };
}

/** A folder that does not exist yet, and an empty database. */
export async function emptyPlace() {
  const [dataFolder, databaseUrl] = [join(await newFolder(), 'restored'), await newDatabase()];
  const env = { HVAULT_DATABASE_URL: databaseUrl };
  return {
    dataFolder,
    databaseUrl,
    env,
    run: (...args: string[]) => hvault([...args, '--data', dataFolder], { env }),
    sql: (statement: string) => query(databaseUrl, statement),
    async serve(key?: string) {
      const server = await startServer({ dataFolder, databaseUrl, host: '127.0.0.1', port: 0, warn: () => undefined });
      afterThisTest(() => server.stop());
      return { url: () => server.url, admin: clientOf(() => server.url, key), anyone: clientOf(() => server.url) };
    },
  };
}

/** Every file under a folder, by its path there, with a character for each byte. */
export async function filesIn(folder: string) {
  const entries = (await readdir(folder, { recursive: true, withFileTypes: true })).filter((entry) => entry.isFile());
  const paths = entries.map(({ parentPath, name }) => join(parentPath, name));
  return new Map(
    await Promise.all(
      paths.map(async (path) => [path.slice(folder.length + 1), await readFile(path, 'latin1')] as const),
    ),
  );
}
