import { join } from 'node:path';
import { sql } from 'kysely';
import { connect } from '#libs/database';
import { timed } from './measure.js';
import type { VaultUnderTest } from './vault-under-test.js';

/** The seconds that PostgreSQL alone needs for the log's events: one COPY into a table with the same indexes. */
export async function copyFloor(vault: VaultUnderTest): Promise<number> {
  const { url } = await vault.hvault<{ url: string }>('database-url');
  // PostgreSQL may write to the folder of its socket, which goes when it stops.
  const dump = sql.lit(join(new URL(url).searchParams.get('host') ?? '', 'events.copy'));
  const db = connect(url, { connections: 1 });
  try {
    await sql`copy hvault.events to ${dump}`.execute(db);
    await sql`create table floor (like hvault.events including all)`.execute(db);
    const { seconds } = await timed(() => sql`copy floor from ${dump}`.execute(db));
    await sql`drop table floor`.execute(db);
    return seconds;
  } finally {
    await db.destroy();
  }
}
