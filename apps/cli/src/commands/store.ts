// The commands that go to the store itself rather than through the API.
import { recoverAdminKey } from '#apps/server';
import { clusterIn } from '#libs/data-folder';
import { runningPostgresUrl } from '#libs/embedded-postgres';
import { print, tell } from '../output.js';
import { type GlobalOptions, readSettings } from '../settings.js';

export async function recoverKey(options: GlobalOptions): Promise<void> {
  const recovered = await recoverAdminKey({ ...readSettings(options), warn: tell });
  print(options, recovered, [`Wrote a new admin key to ${recovered.file}. Older keys work until they are revoked.`]);
}

export async function showDatabaseUrl(options: GlobalOptions): Promise<void> {
  const { dataFolder, databaseUrl } = readSettings(options);
  const url = databaseUrl ?? (await runningPostgresUrl(clusterIn(dataFolder)));
  if (!url) throw new Error(`No database is running in ${dataFolder}. Start "hvault serve" first.`);
  print(options, { url }, [url]);
}
