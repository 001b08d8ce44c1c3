import { anyUuid } from '#libs/database';
import type { Position } from '#libs/event-log';
import type { Page, Paging } from '#libs/paging';
import type { View, ViewDb } from '#libs/projector';
import { Refusal } from '#libs/vault';
import { type Inflector, loadInflector, UNINFLECTED } from '#libs/words';
import { type Completion, completionsOf } from './completions.js';
import { expand } from './concepts/expansion.js';
import { type ExpansionReport, Reach } from './concepts/reach.js';
import { CORE_FACETS, Counts, type FacetBrowsing, type FacetCounts, type FacetValue } from './counts.js';
import { ENTITY_FACET, type Hit, type Mention, type SearchDocument } from './document.js';
import type { Viewpoint } from './entities/listed.js';
import { valuesPointingTo } from './entity-facet.js';
import { Matcher } from './matcher.js';
import { type Freshness, Mirror } from './memory/mirror.js';
import type { SearchIndex } from './memory/search-index.js';
import { Ordering, type Sort } from './ordering.js';
import { searchTables } from './tables.js';
import { type Filters, select, type Selection } from './selection.js';
import { similarTo } from './similarity.js';
import { type Snippet, snippetsOf } from './snippets.js';
import { respelt } from './spelling.js';
import { histogramOf, type Period } from './histogram.js';

export interface Criteria extends Filters {
  readonly q?: string;
  /** The ID of an object that the others should resemble. */
  readonly like?: string;
  /** Whether entities' names and concepts find objects too. */
  readonly expand: boolean;
  readonly viewpoint: Viewpoint;
  readonly minPosition?: Position;
}

export interface SearchResult extends Page<Hit & { readonly snippets: readonly Snippet[] }> {
  readonly facets: FacetCounts;
  /** When nothing is found, a query spelt otherwise that finds something. */
  readonly suggestion: string | null;
  readonly expansions: readonly ExpansionReport[];
  /** If it was asked for. */
  readonly histogram?: readonly Period[];
}

/** An object, and those of its values that point to an entity. */
export type PointingHit = Hit & { readonly values: readonly Pick<Mention, 'field' | 'text'>[] };

export type FoundObject = Pick<SearchDocument, 'hit' | 'entry'>;

interface Matched {
  readonly matcher: Matcher;
  readonly reach?: Reach;
  readonly selection: Selection;
}

const EXPORTED_AT_ONCE = 500;

/** Answers from an index in memory, and fetches from the view's tables only what it shows. */
export class Search {
  private readonly mirror: Mirror;

  constructor(
    private readonly view: View,
    stopping: AbortSignal,
  ) {
    this.mirror = new Mirror(view, stopping);
  }

  /** Fills the index before anyone asks. It never fails: the first search would try again, and tell what is wrong. */
  async warmUp(baseUrl: string): Promise<void> {
    await Promise.allSettled([this.mirror.read({ baseUrl }, async () => undefined)]);
  }

  async find(
    criteria: Criteria,
    wish: Paging & { sort: Sort; facetLimit: number; histogram?: boolean },
  ): Promise<SearchResult> {
    const { objects, highlights, vocabulary, ...result } = await this.read(criteria, async (matched, db, again) => {
      const { matcher, reach, selection } = matched;
      const { index, wanted } = matcher;
      const page = new Ordering(index, selection, wish.sort).page(wish);
      const facets =
        wish.facetLimit > 0
          ? new Counts(index, selection, criteria.viewpoint).summary(wish.facetLimit)
          : Object.fromEntries(CORE_FACETS.map((name) => [name, []]));
      const patterns = new Map(
        page.items.map((id) => [id, [...wanted, ...(reach?.patternsIn(index.numberOf(id) ?? -1) ?? [])]]),
      );
      const isWanted = (mention: Mention): boolean =>
        !!reach?.wantedReferences.has(index.mentions.referenceOf(mention) ?? -1);
      const other = page.total === 0 ? respelt(matcher) : undefined;
      return {
        ...page,
        facets,
        histogram: wish.histogram ? histogramOf(index, selection.found, criteria) : undefined,
        expansions: reach?.reports ?? [],
        suggestion: other && (await again(other)) > 0 ? other : null,
        highlights: { patterns, isWanted },
        vocabulary: index.texts.vocabulary,
        objects: await objectsOf(db, page.items),
      };
    });

    const items: SearchResult['items'][number][] = [];
    for (const { hit, entry } of objects) {
      const mentions = entry.mentions?.filter(highlights.isWanted) ?? [];
      const snippets = await snippetsOf(entry, highlights.patterns.get(hit.id) ?? [], vocabulary, mentions);
      items.push({ ...hit, snippets });
    }
    return { ...result, items };
  }

  /** The objects that the facet `entity` counts for an entity, or for its survivor. */
  pointingTo(
    id: string,
    viewpoint: Viewpoint,
    wish: Paging & { sort: Sort; minPosition?: Position },
  ): Promise<Page<PointingHit>> {
    const filters = [{ facet: ENTITY_FACET, value: id }];
    return this.read({ filters, expand: false, viewpoint, minPosition: wish.minPosition }, async (matched, db) => {
      const { index } = matched.matcher;
      const page = new Ordering(index, matched.selection, wish.sort).page(wish);
      const items = (await objectsOf(db, page.items)).map(({ hit, entry }) => ({
        ...hit,
        values: valuesPointingTo(id, entry, index.mentions),
      }));
      return { ...page, items };
    });
  }

  async browse(facet: string, criteria: Criteria, browsing: FacetBrowsing): Promise<Page<FacetValue>> {
    refuseIfNoFacet(facet);
    return this.read(criteria, async ({ matcher, selection }) =>
      new Counts(matcher.index, selection, criteria.viewpoint).browse(facet, browsing),
    );
  }

  complete(typed: string, limit: number, freshness: Freshness): Promise<Completion[]> {
    return this.mirror.read(freshness, async ({ texts }) => completionsOf(typed, limit, texts));
  }

  /** Settles which objects are found, and their order. Each is then read as it stands when its turn comes. */
  async export(criteria: Criteria, sort: Sort): Promise<AsyncIterable<FoundObject[]>> {
    const ids = await this.read(criteria, async ({ matcher, selection }) =>
      new Ordering(matcher.index, selection, sort).all(),
    );
    return this.batchesOf(ids);
  }

  /**
   * What was matched is true of the index only until `read` awaits something.
   * @param read its third parameter counts what another `q` would find
   */
  private async read<Result>(
    criteria: Criteria,
    read: (matched: Matched, db: ViewDb, again: (q: string) => Promise<number>) => Promise<Result>,
  ): Promise<Result> {
    for (const { facet } of criteria.filters) refuseIfNoFacet(facet);
    // A search without words does not wait for the dictionary.
    const inflect = criteria.q ? await loadInflector() : UNINFLECTED;
    const { minPosition, viewpoint } = criteria;
    return this.mirror.read({ minPosition, baseUrl: viewpoint.registry.baseUrl }, async (index, db) => {
      const again = async (q: string): Promise<number> =>
        (await prepare({ ...criteria, q }, index, db, inflect))().selection.found.length;
      const match = await prepare(criteria, index, db, inflect);
      return read(match(), db, again);
    });
  }

  private async *batchesOf(ids: readonly string[]): AsyncIterable<FoundObject[]> {
    for (let start = 0; start < ids.length; start += EXPORTED_AT_ONCE) {
      yield await this.view.read(undefined, (db) => objectsOf(db, ids.slice(start, start + EXPORTED_AT_ONCE)));
    }
  }
}

/** Looks up the query's concepts. The index may change meanwhile, so the matching is left to the caller's next step. */
async function prepare(criteria: Criteria, index: SearchIndex, db: ViewDb, inflect: Inflector): Promise<() => Matched> {
  const { q: text = '', like, viewpoint } = criteria;
  const matcher = new Matcher(text, index, inflect);
  const { query } = matcher;
  const expanded = query && criteria.expand ? await expand(db, { text, query }, viewpoint, inflect) : undefined;
  return () => {
    const reaches = expanded && (expanded.expansions.size > 0 || index.mentions.leadToEntities);
    const reach = reaches ? new Reach(expanded, index, viewpoint, inflect) : undefined;
    const scores = matcher.scores(like ? similarTo(like, index) : index.everything, reach);
    return { matcher, reach, selection: select(index, scores, criteria) };
  };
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
