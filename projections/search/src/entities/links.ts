import { type RawBuilder, sql } from 'kysely';
import { anyUuid } from '#libs/database';
import type { Page } from '#libs/paging';
import type { ViewDb } from '#libs/projector';
import { endsOf, type LinkPaging, pageOfEnds, type SeenLink } from '../link-ends.js';
import { searchTables } from '../tables.js';
import { type ListedEntity, listedEntityOf, type Viewpoint } from './listed.js';
import type { Card } from './rows.js';

export interface EntityLinks extends Page<SeenLink & { readonly entity: ListedEntity }> {
  /** Of the entity whose links these are: the one asked for, or its survivor. */
  readonly id: string;
  /** What has been merged into it, directly or not. */
  readonly merged: readonly ListedEntity[];
}

/** Joins, as `standing`, the entity that stands for the one in the column. A row that leads to none is dropped. */
export const joinStanding = (column: string): RawBuilder<unknown> => sql`
  join entity as named on named.id = ${sql.ref(column)}
  join entity as standing on standing.id = coalesce(named.survivor, named.id)`;

/** The links of an entity and of all merged into it, in both directions, by type, order and name. */
export async function listEntityLinks(
  db: ViewDb,
  entityId: string,
  paging: LinkPaging,
  viewpoint: Viewpoint,
): Promise<EntityLinks> {
  const entities = searchTables(db).selectFrom('entity');
  const id = (await entities.select('survivor').where('id', '=', entityId).executeTakeFirst())?.survivor ?? entityId;
  const merged = await entities.select('card').where('survivor', '=', id).orderBy('sort_key').orderBy('id').execute();

  const near = anyUuid([id, ...merged.map(({ card }) => card.id)]);
  const ends = sql`
    select ends.*, standing.id as other, standing.sort_key, standing.card as shown
    from ${endsOf('entity_link', near)} as ends ${joinStanding('far')} where standing.id <> ${id}`;
  const page = await pageOfEnds<Card>(db, ends, paging);
  return {
    id,
    ...page,
    items: page.items.map(({ link, shown }) => ({ ...link, entity: listedEntityOf(shown, viewpoint) })),
    merged: merged.map(({ card }) => listedEntityOf(card, viewpoint)),
  };
}
