import { anyUuid } from '#libs/database';
import type { ViewDb } from '#libs/projector';
import type { Name } from '#libs/vault';
import { searchTables } from '../tables.js';
import { type Card, languageOf } from './rows.js';

/** An entity that stands for itself, and for all that has been merged into it. */
export interface StandingEntity extends Pick<Card, 'id' | 'scheme' | 'names'> {
  readonly merged: readonly string[];
  /** Its own names and theirs, each with the code of its language or of its description's. */
  readonly allNames: readonly Name[];
}

/** In the order of the IDs, which are those of survivors. */
export async function standingEntities(db: ViewDb, ids: readonly string[]): Promise<StandingEntity[]> {
  if (ids.length === 0) return [];
  const rows = await searchTables(db)
    .selectFrom('entity')
    .select(['survivor', 'card'])
    .where((eb) => eb('id', '=', anyUuid(ids)).or('survivor', '=', anyUuid(ids)))
    .orderBy('id')
    .execute();
  const groups = new Map(ids.map((id): [string, Card[]] => [id, []]));
  for (const { survivor, card } of rows) groups.get(survivor ?? card.id)?.push(card);

  return [...groups].flatMap(([id, cards]) => {
    const own = cards.find((card) => card.id === id);
    const merged = cards.flatMap((card) => (card === own ? [] : card.id));
    const allNames = cards.flatMap((card) => card.names.map((name) => ({ ...name, lang: languageOf(name, card) })));
    return own ? { id, scheme: own.scheme, names: own.names, merged, allNames } : [];
  });
}
