import { type SelectQueryBuilder, sql } from 'kysely';
import { decodeCursor, isInteger, isTime, isUuid, type Page, pageOf, type Paging } from '#libs/paging';
import type { ViewDb } from '#libs/projector';
import { fold } from '#libs/words';
import type { ItemRow, Kind, Status, Tables } from './tables.js';

export interface Selection {
  readonly institution?: string;
  readonly author?: string;
  readonly kind?: Kind;
  readonly status?: Status;
  readonly definition?: string;
  readonly object?: string;
  readonly format?: string;
  readonly field?: string;
  readonly vocabulary?: string;
  readonly minScore?: number;
  readonly maxScore?: number;
  /** Each of its words must be part of the item's texts, whatever the case and the diacritics. */
  readonly q?: string;
}

export type ItemName = Pick<ItemRow, 'object' | 'id'>;

export interface FoundItems extends Page<ItemName> {
  /** What the total would be for each kind. */
  readonly counts: Readonly<Record<Kind, number>>;
}

const EXACT = ['institution', 'author', 'kind', 'status', 'definition', 'object', 'format', 'field'] as const;

/** Oldest first, and never those of a withdrawn object. An item keeps its place when it is edited or decided. */
export async function findItems(db: ViewDb, selection: Selection, { cursor, limit }: Paging): Promise<FoundItems> {
  const after = cursor ? decodeCursor(cursor, [isTime, isUuid, isInteger]) : undefined;
  const tallies = await selected(db, { ...selection, kind: undefined })
    .select((eb) => ['kind', eb.fn.countAll<string>().as('count')])
    .groupBy('kind')
    .execute();
  const counts = { annotation: 0, match: 0, link: 0 };
  for (const { kind, count } of tallies) counts[kind] = Number(count);
  const total = selection.kind ? counts[selection.kind] : counts.annotation + counts.match + counts.link;

  const rows = await selected(db, selection)
    .$if(!!after, (items) => items.where(sql<boolean>`(arrived_at, object, revision) > (${sql.join(after ?? [])})`))
    .select(['object', 'id', 'arrived_at', 'revision'])
    .orderBy('arrived_at')
    .orderBy('object')
    .orderBy('revision')
    .limit(limit + 1)
    .execute();
  const page = pageOf(rows, limit, total, (last) => [last.arrived_at, last.object, last.revision]);
  return { ...page, items: page.items.map(({ object, id }) => ({ object, id })), counts };
}

function selected(db: ViewDb, selection: Selection): SelectQueryBuilder<Tables, 'item', object> {
  const { vocabulary, minScore, maxScore, q = '' } = selection;
  let items = db
    .withTables<Tables>()
    .selectFrom('item')
    .where((eb) =>
      eb.not(
        eb.exists(
          eb.selectFrom('withdrawn').select('withdrawn.object').whereRef('withdrawn.object', '=', 'item.object'),
        ),
      ),
    );
  for (const column of EXACT) {
    if (selection[column]) items = items.where(sql.ref(column), '=', selection[column]);
  }
  if (vocabulary) items = items.where('vocabulary', '=', vocabulary.toLowerCase());
  if (minScore !== undefined) items = items.where('score', '>=', minScore);
  if (maxScore !== undefined) items = items.where('score', '<=', maxScore);
  // Folding leaves nothing of lone accents, and a search for those must not find everything.
  const words = fold(q).match(/\S+/g) ?? q.match(/\S+/g) ?? [];
  for (const word of words) items = items.where(sql<boolean>`strpos(words, ${word}) > 0`);
  return items;
}
