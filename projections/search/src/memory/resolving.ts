// Keeps the mentions of an index in step with the entities of the view.
import { sql } from 'kysely';
import { anyUuid } from '#libs/database';
import { isUuid } from '#libs/paging';
import type { ViewDb } from '#libs/projector';
import { entityIriOf } from '#libs/vault';
import { entityIdInIri, iriKeyOf } from '../entities/keys.js';
import { standingEntities } from '../entities/standing.js';
import { anyText, searchTables } from '../tables.js';
import type { Mentions } from './mentions.js';

const AT_ONCE = 1000;

/** Marks the targets that may lead elsewhere, or to other names, since the entities' changes had this serial. */
export async function doubtChanged(db: ViewDb, mentions: Mentions, since: string, baseUrl: string): Promise<void> {
  const tables = searchTables(db);
  for (let after: string | undefined = since; after && mentions.references.length > 0;) {
    const changes: { id: string; serial: string }[] = await tables
      .selectFrom('_entity_changes')
      .selectAll()
      .where('serial', '>', after)
      .orderBy('serial')
      .limit(AT_ONCE)
      .execute();
    const ids = changes.map(({ id }) => id);
    const iris = tables.selectFrom('entity_key').select('key').where('is_iri', '=', true);
    mentions.doubt((await iris.where('entity', '=', anyUuid(ids)).execute()).map(({ key }) => key));
    for (const id of ids) {
      mentions.doubt([id, iriKeyOf(entityIriOf(baseUrl, id))]);
      mentions.doubtEntity(id);
    }
    after = changes[AT_ONCE - 1]?.serial;
  }
}

export async function resolveMentions(db: ViewDb, mentions: Mentions, baseUrl: string): Promise<void> {
  const all = [...mentions.unresolved];
  for (let start = 0; start < all.length; start += AT_ONCE) {
    const targets = all.slice(start, start + AT_ONCE);
    const survivors = await survivorsOf(db, targets, baseUrl);
    const entities = await standingEntities(db, [...new Set([...survivors.values()].flatMap((ids) => [...ids]))]);
    const byId = new Map(entities.map((entity) => [entity.id, entity]));
    for (const target of targets) {
      const own = [...(survivors.get(target) ?? [])].flatMap((id) => byId.get(id) ?? []);
      mentions.resolve(target, own);
    }
  }
}

/** An outside IRI may be an identifier of several entities. */
async function survivorsOf(db: ViewDb, targets: string[], baseUrl: string): Promise<Map<string, Set<string>>> {
  const tables = searchTables(db);
  const standing = sql<string>`coalesce(survivor, id)`.as('standing');
  const idOf = (target: string): string | undefined => (isUuid(target) ? target : entityIdInIri(target, baseUrl));
  const named = await tables
    .selectFrom('entity')
    .select(['id', standing])
    .where('id', '=', anyUuid(targets.flatMap((target) => idOf(target) ?? [])))
    .execute();
  const identified = await tables
    .selectFrom('entity_key')
    .innerJoin('entity', 'id', 'entity')
    .select(['key', standing])
    .where('key', '=', anyText(targets))
    .where('is_iri', '=', true)
    .execute();

  const byId = new Map(named.map((row) => [row.id, [row.standing]]));
  const survivors = new Map(targets.map((target) => [target, new Set(byId.get(idOf(target) ?? ''))]));
  for (const row of identified) survivors.get(row.key)?.add(row.standing);
  return survivors;
}
