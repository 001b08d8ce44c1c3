import { decodeCursor, isText, isUuid, type Page, type Paging, pageOf } from '#libs/paging';
import { compareKeys } from '#libs/words';
import { best } from './best.js';
import type { SearchIndex } from './memory/search-index.js';
import type { Selection } from './selection.js';

export const SORTS = ['relevance', 'title', '-title', 'date', '-date', 'changed', '-changed'] as const;
export type Sort = (typeof SORTS)[number];

/** Objects without a date come last in either direction. */
const UNDATED = Number.MAX_SAFE_INTEGER;

/** Puts the objects found in order: by a number, then by title, then by ID. */
export class Ordering {
  private readonly rankOf: (object: number) => number;
  private readonly direction: number;

  constructor(
    private readonly index: SearchIndex,
    private readonly selection: Selection,
    private readonly sort: Sort,
  ) {
    const sign = sort.startsWith('-') ? -1 : 1;
    const byDate = (object: number): number => {
      const day = index.firstDays[object] ?? Infinity;
      return day === Infinity ? UNDATED : sign * day;
    };
    const byChange = (object: number): number => sign * (index.changeTimes[object] ?? 0);
    this.rankOf = {
      relevance: (object: number) => -(selection.scores[object] ?? 0),
      title: () => 0,
      '-title': () => 0,
      date: byDate,
      '-date': byDate,
      changed: byChange,
      '-changed': byChange,
    }[sort];
    this.direction = sort === '-title' ? -1 : 1;
  }

  all(): string[] {
    return Array.from(this.selection.found)
      .sort(this.compare)
      .map((object) => this.idOf(object));
  }

  page({ cursor, limit }: Paging): Page<string> {
    const { found } = this.selection;
    const first = best(cursor ? found.filter(this.isAfter(cursor)) : found, limit + 1, this.compare);
    const keyOf = (last: number): (string | number)[] => [
      this.sort,
      this.rankOf(last),
      this.titleOf(last),
      this.idOf(last),
    ];
    const page = pageOf(first, limit, found.length, keyOf);
    return { ...page, items: page.items.map((object) => this.idOf(object)) };
  }

  private isAfter(cursor: string): (object: number) => boolean {
    const [, rank, title, id] = decodeCursor(cursor, [
      (sort) => sort === this.sort,
      Number.isSafeInteger,
      isText,
      isUuid,
    ]);
    return (object) => this.compareWith(object, Number(rank), String(title), String(id)) > 0;
  }

  private readonly compare = (a: number, b: number): number =>
    this.compareWith(a, this.rankOf(b), this.titleOf(b), this.idOf(b));

  private compareWith(object: number, rank: number, title: string, id: string): number {
    return (
      this.rankOf(object) - rank ||
      this.direction * (compareKeys(this.titleOf(object), title) || compareKeys(this.idOf(object), id))
    );
  }

  private titleOf(object: number): string {
    return this.index.sortKeys[object] ?? '';
  }

  private idOf(object: number): string {
    return this.index.ids[object] ?? '';
  }
}
