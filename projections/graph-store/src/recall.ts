// A generation's rows know nothing of a step that was undone, or of what the other generation has sent. The ledger does.
import { sql } from 'kysely';
import { anyUuid } from '#libs/database';
import { errandOf, type ViewDb } from '#libs/projector';
import { IN_DOUBT } from './ledger.js';

/** Before objects or entities are rendered, makes the rows say what the store may hold, so that all that differs is sent. */
export async function recall(db: ViewDb, objectIds: readonly string[]): Promise<void> {
  const errand = await errandOf(db);
  if (errand === 'check') return;
  await copyFromLedger(db, await unsettleReferrers(db, objectIds), { doubtsAll: false });
  await copyFromLedger(db, objectIds, { doubtsAll: errand === 'refill' });
}

/**
 * Finds the hubs that refer to these and are otherwise in the store than in the rows. What they took these for is
 * unknown, so they will be rendered again too.
 */
async function unsettleReferrers(db: ViewDb, targets: readonly string[]): Promise<string[]> {
  const digestsIn = (table: string): unknown =>
    sql`array(select digest from ${sql.table(table)} where object = source and digest is not null order by g)`;
  const { rows } = await sql<{ source: string }>`
    update reference set standing = 'unknown'
    where target = ${anyUuid(targets)} and ${digestsIn('graph')} <> ${digestsIn('hv_graph_store.ledger')}
    returning source`.execute(db);
  return rows.map(({ source }) => source);
}

async function copyFromLedger(
  db: ViewDb,
  ids: readonly string[],
  { doubtsAll }: { doubtsAll: boolean },
): Promise<void> {
  if (ids.length === 0) return;
  await sql`delete from graph where object = ${anyUuid(ids)}`.execute(db);
  await sql`
    insert into graph (g, name, object, digest)
    select g, name, object, ${doubtsAll ? sql.lit(IN_DOUBT) : sql.ref('digest')} from hv_graph_store.ledger
    where object = ${anyUuid(ids)} and (digest is not null or ${sql.lit(doubtsAll)})`.execute(db);
}
