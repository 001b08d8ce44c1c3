import { readdir, readFile } from 'node:fs/promises';
import { type Kysely, sql } from 'kysely';
import { runScript } from '#libs/database';
import { shippedFile } from '#libs/release';
import type { LogTables } from './rows.js';

/**
 * Brings the log to this release's storage version, which is the number of its migrations, in one transaction.
 * The version lives in a function, so that the log is the only table that cannot be dropped and rebuilt.
 */
export async function migrate(db: Kysely<LogTables>): Promise<void> {
  const folder = shippedFile('vault-schema', 'migrations');
  const migrations = (await readdir(folder)).filter((name) => name.endsWith('.sql')).sort();

  await db.transaction().execute(async (trx) => {
    await sql`select pg_advisory_xact_lock(hashtext('hvault.migrate'))`.execute(trx);
    const stored = await storageVersion(trx);
    if (stored > migrations.length) {
      throw new Error(
        `it was written by a newer Heritage Vault (storage version ${stored}; this one reads up to ${migrations.length}), so upgrade to open it`,
      );
    }
    if (stored === migrations.length) return;

    for (const name of migrations.slice(stored)) await runScript(trx, await readFile(`${folder}/${name}`, 'utf8'));
    await runScript(
      trx,
      `create or replace function hvault.storage_version() returns int return ${migrations.length};`,
    );
  });
}

async function storageVersion(db: Kysely<LogTables>): Promise<number> {
  const found = await sql`select where to_regprocedure('hvault.storage_version()') is not null`.execute(db);
  if (found.rows.length === 0) return 0;
  const { rows } = await sql<{ version: number }>`select hvault.storage_version() as version`.execute(db);
  return rows[0]?.version ?? 0;
}
