import { anyUuid, insertRows, runScript } from '#libs/database';
import type { EventProjection, ViewDb } from '#libs/projector';
import { isRedaction } from '#libs/vault';
import { blankRedacted } from './redaction.js';
import type { Row } from './row.js';
import { rowsOf } from './rows.js';
import { INDEXES, TABLE_NAMES, TABLES } from './tables.js';
import { PUBLISH } from './views.js';

/** Many events may name one row of these. */
const NAMED_AGAIN = ['hub_format', 'hub_vocabulary', 'link_object_object', 'link_entity_entity', 'link_object_file'];

/** The whole history as Data Vault tables, for people who write SQL. */
export const vaultProjection: EventProjection = {
  name: 'vault',
  kind: 'events',
  version: 3,
  tables: TABLES,
  indexes: INDEXES,
  publish: (db) => runScript(db, PUBLISH),

  async append(db, facts) {
    const rows = facts.flatMap(rowsOf);
    for (const table of TABLE_NAMES) {
      const values = rows.filter((row) => row.table === table).map((row) => row.values);
      await insertRows(db, table, NAMED_AGAIN.includes(table) ? await firstMentions(db, table, values) : values);
    }
    await blankRedacted(db, facts.filter(isRedaction));
  },
};

async function firstMentions(db: ViewDb, table: string, mentions: Row['values'][]): Promise<Row['values'][]> {
  if (mentions.length === 0) return [];
  const first = new Map(mentions.toReversed().map((mention) => [mention.hash_key, mention]));
  const known = await db
    .withTables<Record<string, { hash_key: string }>>()
    .selectFrom(table)
    .select('hash_key')
    .where('hash_key', '=', anyUuid([...first.keys()]))
    .execute();
  for (const { hash_key } of known) first.delete(hash_key);
  return [...first.values()];
}
