import { decodeCursor, isText, isUuid, type Page, type Paging, pageOf } from '#libs/paging';
import { compareKeys } from '#libs/words';
import { best } from './best.js';
import type { SearchIndex } from './memory/search-index.js';
import { Strings } from './memory/strings.js';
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
      .map((object) => this.index.idOf(object));
  }

  page({ cursor, limit }: Paging): Page<string> {
    const { found } = this.selection;
    const first = best(cursor ? found.filter(this.isAfter(cursor)) : found, limit + 1, this.compare);
    const keyOf = (last: number): (string | number)[] => [
      this.sort,
      this.rankOf(last),
      this.index.sortKeys.at(last),
      this.index.idOf(last),
    ];
    const page = pageOf(first, limit, found.length, keyOf);
    return { ...page, items: page.items.map((object) => this.index.idOf(object)) };
  }

  private isAfter(cursor: string): (object: number) => boolean {
    const [, rank, title, id] = decodeCursor(cursor, [
      (sort) => sort === this.sort,
      Number.isSafeInteger,
      isText,
      isUuid,
    ]);
    const { index, direction } = this;
    const titles = new Strings([String(title)]);
    const byName = (object: number): number =>
      index.sortKeys.compare(object, titles, 0) || compareKeys(index.idOf(object), String(id));
    return (object) => (this.rankOf(object) - Number(rank) || direction * byName(object)) > 0;
  }

  private readonly compare = (a: number, b: number): number => {
    const { index, direction } = this;
    return (
      this.rankOf(a) - this.rankOf(b) ||
      direction * (index.sortKeys.compare(a, index.sortKeys, b) || index.compareIds(a, b))
    );
  };
}
