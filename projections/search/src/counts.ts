import { decodeCursor, isText, type Page, type Paging, pageOf } from '#libs/paging';
import { compareKeys, fold, sortKeyOf } from '#libs/words';
import { best } from './best.js';
import { ENTITY_FACET, RIGHTS_FACET } from './document.js';
import { labelFor, type Viewpoint } from './entities/listed.js';
import { countEntityValues } from './entity-facet.js';
import type { Facet, Facets } from './memory/facets.js';
import type { Mentions } from './memory/mentions.js';
import type { SearchIndex } from './memory/search-index.js';
import { bucketsOver, numberIn, overlaps, type Range, writeRange } from './ranges.js';
import { FOUND, OUT, type Selection } from './selection.js';

/** Its `value` is what a filter takes. A bucket of a range facet also has its bounds, and an entity a label. */
export interface FacetValue {
  readonly value: string;
  readonly label?: string;
  readonly count: number;
  readonly from?: number;
  readonly to?: number;
}

export type FacetCounts = Record<string, readonly FacetValue[]>;

export const FACET_ORDERS = ['count', 'value'] as const;

export interface FacetBrowsing extends Paging {
  readonly contains?: string;
  readonly order: (typeof FACET_ORDERS)[number];
}

interface Bucket {
  readonly facet: Facet;
  readonly range: Range;
  count: number;
  lastCounted: number;
}

/** Always in an answer, so that a client need not test for them. */
export const CORE_FACETS = [
  'institution',
  'dataset',
  'type',
  'creator',
  'subject',
  'place',
  'language',
  'century',
  RIGHTS_FACET,
  ENTITY_FACET,
];

/** How many of the selected objects have each value of each facet. */
export class Counts {
  private readonly facets: Facets;
  private readonly mentions: Mentions;
  private readonly counts: Int32Array;

  constructor(
    { facets, mentions, size }: SearchIndex,
    private readonly selection: Selection,
    private readonly viewpoint: Viewpoint,
  ) {
    const { found, verdicts } = selection;
    [this.facets, this.mentions] = [facets, mentions];
    this.counts = found.length === size ? facets.uses.items : countValues(facets, verdicts);
    if (!mentions.leadToEntities) return;
    this.counts = this.counts.slice();
    const isCounted = (object: number): boolean =>
      verdicts[object] === FOUND || verdicts[object] === facets.entity.number;
    countEntityValues(mentions, verdicts.length, isCounted, this.counts);
  }

  /** The commonest values of each facet. A range facet has all its buckets, before any values that are no numbers. */
  summary(valuesEach: number): FacetCounts {
    const others = [...this.facets.byName.keys()].filter((name) => !CORE_FACETS.includes(name)).sort();
    const buckets = this.buckets();
    const summaries = [...CORE_FACETS, ...others].map((name) => {
      const facet = this.facets.byName.get(name);
      const commonest = best(this.counted(facet?.values.values() ?? []), valuesEach, this.byCount);
      return [name, [...(buckets.get(name) ?? []), ...commonest.map((value) => this.show(value))]] as const;
    });
    return Object.fromEntries(summaries.filter(([name, values]) => values.length > 0 || CORE_FACETS.includes(name)));
  }

  /** The values of one facet as they were written, those of a range facet too. */
  browse(name: string, { contains = '', order, cursor, limit }: FacetBrowsing): Page<FacetValue> {
    const { values = [], measures = [] } = this.facets.byName.get(name) ?? {};
    const parts = fold(contains).split(/\s+/);
    const listed = this.counted([...values.values(), ...Array.from(measures.values(), ({ value }) => value)])
      .map((value) => this.show(value))
      .filter(({ value, label = value }) => parts.every((part) => fold(label).includes(part)))
      .map((item) => ({
        item,
        rank: order === 'count' ? -item.count : (numberIn(item.label ?? item.value) ?? Number.MAX_VALUE),
        key: order === 'value' ? sortKeyOf(item.label ?? item.value) : '',
      }));

    type Listed = (typeof listed)[number];
    const compare = (a: Listed, b: Listed): number =>
      a.rank - b.rank || compareKeys(a.key, b.key) || compareKeys(a.item.value, b.item.value);
    const [rank, key, value] = cursor ? decodeCursor(cursor, [Number.isFinite, isText, isText]) : [];
    const last = { rank: Number(rank), key: String(key), item: { value: String(value), count: 0 } };
    const rest = listed.filter((each) => !cursor || compare(each, last) > 0).sort(compare);
    const page = pageOf(rest, limit, listed.length, (each) => [each.rank, each.key, each.item.value]);
    return { ...page, items: page.items.map(({ item }) => item) };
  }

  /** An object counts once in a bucket, however many of its values fall there. */
  private buckets(): Map<string, FacetValue[]> {
    const all: Bucket[] = [];
    const bucketsOfValue = new Map<number, Bucket[]>();
    for (const facet of this.facets.byName.values()) {
      const measures = [...facet.measures.values()].filter(({ value }) => this.counts[value]);
      const own = bucketsOver(measures).map((range) => ({ facet, range, count: 0, lastCounted: -1 }));
      for (const measure of measures) {
        const overlapped = own.filter(({ range }) => overlaps(measure, range));
        for (const bucket of overlapped) bucket.count += this.counts[measure.value] ?? 0;
        bucketsOfValue.set(measure.value, overlapped);
      }
      all.push(...own);
    }
    discountRepeats(this.facets, this.selection.verdicts, bucketsOfValue);

    const buckets = new Map<string, FacetValue[]>();
    for (const { facet, range, count } of all) {
      const item = { value: writeRange(range), count, from: range.from, to: range.to };
      if (count > 0) buckets.set(facet.name, [...(buckets.get(facet.name) ?? []), item]);
    }
    return buckets;
  }

  private counted(values: Iterable<number>): number[] {
    const counted: number[] = [];
    for (const value of values) if (this.counts[value]) counted.push(value);
    return counted;
  }

  private show(value: number): FacetValue {
    const [written, count] = [this.facets.written[value] ?? '', this.counts[value] ?? 0];
    const entity = this.facets.facetOfValue.at(value) === this.facets.entity.number && this.mentions.entityOf(written);
    return entity ? { value: written, label: labelFor(entity, this.viewpoint), count } : { value: written, count };
  }

  private readonly byCount = (a: number, b: number): number =>
    (this.counts[b] ?? 0) - (this.counts[a] ?? 0) ||
    compareKeys(this.facets.written[a] ?? '', this.facets.written[b] ?? '');
}

function countValues({ ofObject, facetOfValue, count }: Facets, verdicts: Int32Array): Int32Array {
  const counts = new Int32Array(count);
  const { items } = ofObject.all;
  for (let object = 0; object < verdicts.length; object++) {
    const verdict = verdicts[object];
    if (verdict === OUT) continue;
    for (let at = ofObject.startOf(object), end = ofObject.endOf(object); at < end; at++) {
      const value = items[at] ?? 0;
      if (verdict === FOUND || verdict === facetOfValue.at(value)) counts[value] = (counts[value] ?? 0) + 1;
    }
  }
  return counts;
}

/** Takes an object off a bucket again for each of its values there after the first. */
function discountRepeats(
  { ofObject, repeaters }: Facets,
  verdicts: Int32Array,
  bucketsOfValue: ReadonlyMap<number, readonly Bucket[]>,
): void {
  for (const object of repeaters) {
    const verdict = verdicts[object];
    if (verdict === OUT) continue;
    for (let at = ofObject.startOf(object), end = ofObject.endOf(object); at < end; at++) {
      for (const bucket of bucketsOfValue.get(ofObject.all.at(at)) ?? []) {
        if (verdict !== FOUND && verdict !== bucket.facet.number) continue;
        if (bucket.lastCounted === object) bucket.count--;
        bucket.lastCounted = object;
      }
    }
  }
}
