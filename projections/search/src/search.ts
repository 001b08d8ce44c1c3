import { anyUuid } from '#libs/database';
import type { Position } from '#libs/event-log';
import type { Page, Paging } from '#libs/paging';
import type { View, ViewDb } from '#libs/projector';
import { Refusal } from '#libs/vault';
import { type Inflector, loadInflector, UNINFLECTED } from '#libs/words';
import { type Completion, completionsOf } from './completions.js';
import { CORE_FACETS, Counts, type FacetBrowsing, type FacetCounts, type FacetValue } from './counts.js';
import type { Hit, SearchDocument } from './document.js';
import { Matcher } from './matcher.js';
import { Mirror } from './memory/mirror.js';
import type { SearchIndex } from './memory/search-index.js';
import { Ordering, type Sort } from './ordering.js';
import { searchTables } from './tables.js';
import { type Filters, select, type Selection } from './selection.js';
import { similarTo } from './similarity.js';
import { type Snippet, snippetsOf } from './snippets.js';
import { respelt } from './spelling.js';

export interface Criteria extends Filters {
  readonly q?: string;
  /** The ID of an object that the others should resemble. */
  readonly like?: string;
  readonly minPosition?: Position;
}

export interface SearchResult extends Page<Hit & { readonly snippets: readonly Snippet[] }> {
  readonly facets: FacetCounts;
  /** When nothing is found, a query spelt otherwise that finds something. */
  readonly suggestion: string | null;
}

export type FoundObject = Pick<SearchDocument, 'hit' | 'entry'>;

const EXPORTED_AT_ONCE = 500;

/** Answers from an index in memory, and fetches from the view's tables only what it shows. */
export class Search {
  private readonly mirror: Mirror;

  constructor(private readonly view: View) {
    this.mirror = new Mirror(view);
  }

  async find(criteria: Criteria, wish: Paging & { sort: Sort; facetLimit: number }): Promise<SearchResult> {
    const inflect = await inflectorFor(criteria);
    const { objects, wanted, vocabulary, ...result } = await this.mirror.read(
      criteria.minPosition,
      async (index, db) => {
        const { matcher, selection } = match(criteria, index, inflect);
        const page = new Ordering(index, selection, wish.sort).page(wish);
        const facets =
          wish.facetLimit > 0
            ? new Counts(index, selection).summary(wish.facetLimit)
            : Object.fromEntries(CORE_FACETS.map((name) => [name, []]));
        const other = page.total === 0 ? respelt(matcher) : undefined;
        const suggestion =
          other && match({ ...criteria, q: other }, index, inflect).selection.found.length > 0 ? other : null;
        const { wanted } = matcher;
        const { vocabulary } = index.texts;
        return { ...page, facets, suggestion, wanted, vocabulary, objects: await objectsOf(db, page.items) };
      },
    );

    const items: SearchResult['items'][number][] = [];
    for (const { hit, entry } of objects) items.push({ ...hit, snippets: await snippetsOf(entry, wanted, vocabulary) });
    return { ...result, items };
  }

  async browse(facet: string, criteria: Criteria, browsing: FacetBrowsing): Promise<Page<FacetValue>> {
    refuseIfNoFacet(facet);
    const inflect = await inflectorFor(criteria);
    return this.mirror.read(criteria.minPosition, async (index) =>
      new Counts(index, match(criteria, index, inflect).selection).browse(facet, browsing),
    );
  }

  complete(typed: string, limit: number, minPosition?: Position): Promise<Completion[]> {
    return this.mirror.read(minPosition, async ({ texts }) => completionsOf(typed, limit, texts));
  }

  /** Settles which objects are found, and their order. Each is then read as it stands when its turn comes. */
  async export(criteria: Criteria, sort: Sort): Promise<AsyncIterable<FoundObject[]>> {
    const inflect = await inflectorFor(criteria);
    const ids = await this.mirror.read(criteria.minPosition, async (index) =>
      new Ordering(index, match(criteria, index, inflect).selection, sort).all(),
    );
    return this.batchesOf(ids);
  }

  private async *batchesOf(ids: readonly string[]): AsyncIterable<FoundObject[]> {
    for (let start = 0; start < ids.length; start += EXPORTED_AT_ONCE) {
      yield await this.view.read(undefined, (db) => objectsOf(db, ids.slice(start, start + EXPORTED_AT_ONCE)));
    }
  }
}

/** A search without words does not wait for the dictionary. */
async function inflectorFor({ q }: Criteria): Promise<Inflector> {
  return q ? loadInflector() : UNINFLECTED;
}

function match(criteria: Criteria, index: SearchIndex, inflect: Inflector): { matcher: Matcher; selection: Selection } {
  for (const { facet } of criteria.filters) refuseIfNoFacet(facet);
  const matcher = new Matcher(criteria.q ?? '', index, inflect);
  const scores = matcher.scores(criteria.like ? similarTo(criteria.like, index) : index.everything);
  return { matcher, selection: select(index, scores, criteria) };
}

/** The name of a format's facet passes, for the format may be yet to come. */
function refuseIfNoFacet(name: string): void {
  if (name.includes('.') || CORE_FACETS.includes(name)) return;
  throw new Refusal(
    'invalid-parameter',
    `"${name}" is no facet. Name <format>.<property>, or one of ${CORE_FACETS.join(', ')}.`,
  );
}

/** In the order of the IDs, without any that has been withdrawn meanwhile. */
async function objectsOf(db: ViewDb, ids: readonly string[]): Promise<FoundObject[]> {
  const rows = await searchTables(db)
    .selectFrom('document')
    .select(['id', 'hit', 'entry'])
    .where('id', '=', anyUuid(ids))
    .execute();
  const byId = new Map(rows.map((row) => [row.id, row]));
  return ids.flatMap((id) => byId.get(id) ?? []);
}
