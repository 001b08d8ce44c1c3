import type { PublicObject } from '#libs/access';
import { boundsOf, centuriesOf } from '#libs/dates';
import type { HintedValue } from '#libs/formats';
import { cut, fold, tsvectorOf, type Weight } from './words.js';

/** What a list of results shows of an object. */
export interface Hit {
  readonly id: string;
  readonly institution: string;
  readonly localId: string;
  readonly dataset: string;
  readonly title: string;
  readonly creator: readonly string[];
  readonly date: readonly string[];
}

export interface SearchDocument {
  id: string;
  hit: Hit;
  sort_key: string;
  words: string;
  /** Each is `<facet>:<value>`. */
  facets: string[];
  years: string;
}

/** An index entry may be 2,700 bytes long, and a character takes up to three. */
const LONGEST_FACET_ENTRY = 800;
const LONGEST_SORT_KEY = 200;
/** A span wider than this says nothing about a century. */
const MOST_CENTURIES = 30;

export function facetEntryOf(facet: string, value: string): string {
  return cut(`${facet}:${value.trim().normalize('NFC')}`, LONGEST_FACET_ENTRY);
}

export function documentOf(object: PublicObject): SearchDocument {
  const { id, institution, localId, dataset, core } = object;
  const texts: [string, Weight][] = [[localId, 'A']];
  const facets = new Set([facetEntryOf('institution', institution), facetEntryOf('dataset', dataset)]);

  const add = ({ path, hints, text }: HintedValue, prefix: string, weight: Weight): void => {
    if (hints.search) texts.push([text, weight]);
    // A filter splits at its first colon, so a facet's name cannot hold one.
    if (hints.facet) facets.add(facetEntryOf(prefix + path.join('.').replaceAll(':', '_'), text));
  };
  for (const value of object.coreReading.values()) add(value, '', value.path[0] === 'title' ? 'A' : 'B');
  for (const { reading } of object.annotations) {
    for (const value of reading.values()) add(value, `${reading.format}.`, 'C');
  }

  const spans = (core.date ?? []).flatMap((date) => boundsOf(date) ?? []);
  for (const centuries of spans.map(centuriesOf).filter(({ length }) => length <= MOST_CENTURIES)) {
    for (const century of centuries) facets.add(facetEntryOf('century', String(century)));
  }

  const [creator = [], date = []] = [core.creator, core.date].map((values) => values?.map(({ value }) => value));
  const title = core.title?.[0]?.value ?? '';
  return {
    id,
    hit: { id, institution, localId, dataset, title, creator, date },
    sort_key: cut(fold(title || localId), LONGEST_SORT_KEY),
    words: tsvectorOf(texts.sort(([, a], [, b]) => a.charCodeAt(0) - b.charCodeAt(0))),
    facets: [...facets],
    years: `{${spans.map(({ earliest, latest }) => `[${earliest.year},${latest.year}]`).join(',')}}`,
  };
}
