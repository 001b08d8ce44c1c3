import { ENTITY_FACET, facetValueOf } from './document.js';
import { pointingTo } from './entity-facet.js';
import type { Facet } from './memory/facets.js';
import type { Scores, SearchIndex } from './memory/search-index.js';
import { overlaps, readRange } from './ranges.js';

export interface Filters {
  /** An object must have one of the values given for each facet. */
  readonly filters: readonly { facet: string; value: string }[];
  /** Years, inclusive. */
  readonly from?: number;
  readonly to?: number;
}

/** Of an object that is found, and of one that is neither found nor counted. */
export const [FOUND, OUT] = [-1, -2];

/** The objects that match a query, and what the filters make of them. */
export interface Selection {
  readonly scores: Scores;
  /**
   * For each object FOUND, OUT, or the number of the one facet whose filter keeps it out. That facet counts it all the
   * same, so that its other values stay on offer.
   */
  readonly verdicts: Int32Array;
  readonly found: Int32Array;
}

export function select(index: SearchIndex, scores: Scores, { filters, from, to }: Filters): Selection {
  const verdicts = new Int32Array(scores.length);
  const isDated = from !== undefined || to !== undefined;
  for (let object = 0; object < scores.length; object++) {
    verdicts[object] = scores[object] && (!isDated || isDatedWithin(index, object, from, to)) ? FOUND : OUT;
  }

  for (const name of new Set(filters.map(({ facet }) => facet))) {
    const facet = index.facets.byName.get(name);
    const texts = filters.flatMap((filter) => (filter.facet === name ? filter.value : []));
    const passes =
      name === ENTITY_FACET ? pointingTo(texts, index.mentions, scores) : having(texts, facet, index, scores);
    for (let object = 0; object < scores.length; object++) {
      if (!passes[object]) verdicts[object] = facet && verdicts[object] === FOUND ? facet.number : OUT;
    }
  }

  const found = new Int32Array(scores.length);
  let total = 0;
  for (let object = 0; object < scores.length; object++) if (verdicts[object] === FOUND) found[total++] = object;
  return { scores, verdicts, found: found.subarray(0, total) };
}

function having(texts: readonly string[], facet: Facet | undefined, { facets }: SearchIndex, among: Scores): Scores {
  const wanted = new Uint32Array(facets.count);
  for (const text of texts) for (const value of facet ? valuesMeantBy(text, facet) : []) wanted[value] = 1;
  return facets.ofObject.greatest(wanted, among);
}

function valuesMeantBy(text: string, facet: Facet): number[] {
  const written = facetValueOf(facet.name, text);
  const range = readRange(written);
  const measures = range ? [...facet.measures.values()].filter((measure) => overlaps(measure, range)) : [];
  const same = [facet.values.get(written), facet.measures.get(written)?.value].filter((value) => value !== undefined);
  return [...same, ...measures.map(({ value }) => value)];
}

function isDatedWithin({ years }: SearchIndex, object: number, from = -Infinity, to = Infinity): boolean {
  for (let at = years.startOf(object); at < years.endOf(object); at += 2) {
    if (years.all.at(at) <= to && years.all.at(at + 1) >= from) return true;
  }
  return false;
}
