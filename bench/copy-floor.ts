import { createReadStream, createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import postgres from 'postgres';
import { timed } from './measure.js';
import type { VaultUnderTest } from './vault-under-test.js';

/** The seconds that PostgreSQL alone needs for the log's events: one COPY into a table with the same indexes. */
export async function copyFloor(vault: VaultUnderTest): Promise<number> {
  const url = new URL((await vault.hvault<{ url: string }>('database-url')).url);
  const sql = postgres({
    host: url.searchParams.get('host') ?? '',
    port: 5432,
    user: url.username,
    database: 'postgres',
    max: 1,
  });
  const dump = join(vault.folder, 'events.copy');
  try {
    await pipeline(await sql`copy hvault.events to stdout`.readable(), createWriteStream(dump));
    await sql`create table floor (like hvault.events including all)`;
    const { seconds } = await timed(async () =>
      pipeline(createReadStream(dump), await sql`copy floor from stdin`.writable()),
    );
    await sql`drop table floor`;
    return seconds;
  } finally {
    await sql.end();
  }
}
