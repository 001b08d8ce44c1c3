import { pictureAmong, type PublicObject } from '#libs/access';
import { type Bounds, centuriesOf, firstDayOf, spansOf } from '#libs/dates';
import { fieldNameOf, type HintedValue } from '#libs/formats';
import { standardRightOf } from '#libs/rights';
import { fileUrlOf, type Match } from '#libs/vault';
import { cut, hasEnglishWords, hasPolishLetters, languageCodeOf, sortKeyOf } from '#libs/words';

/** What a list of results shows of an object. */
export interface Hit {
  readonly id: string;
  readonly institution: string;
  readonly localId: string;
  readonly dataset: string;
  readonly title: string;
  readonly creator: readonly string[];
  readonly date: readonly string[];
  readonly changedAt: string;
  /** A path on this server. */
  readonly thumbnail?: string;
}

/** A field or a facet, and an object's values of it. */
export type Group = readonly [name: string, values: readonly string[]];

/** A value that points to an entity by an accepted match, or that has an IRI, which may be or become an entity's. */
export type Mention = Pick<Match, 'field' | 'text' | 'entity' | 'iri'>;

export interface FieldText {
  readonly field: string;
  readonly text: string;
  readonly isEnglish: boolean;
  /** The code of the language that it says it is in. */
  readonly language?: string;
}

/** What an object is found, counted and sorted by. */
export interface Entry {
  readonly texts: readonly Group[];
  /** Which texts, counted through all groups, are English. Polish inflection spares them: "lake" is no form of "lace". */
  readonly english: readonly number[];
  /** The languages of the texts that name one, counted likewise. */
  readonly languages?: Readonly<Record<number, string>>;
  readonly mentions?: readonly Mention[];
  readonly facets: readonly Group[];
  readonly rangeFacets: readonly Group[];
  /** The first and the last year of each date, one after the other. */
  readonly years: readonly number[];
  readonly firstDay?: number;
  readonly changed: number;
}

export interface SearchDocument {
  id: string;
  institution: string;
  sort_key: string;
  hit: Hit;
  entry: Entry;
}

/** The field of the local ID. */
export const ID_FIELD = 'id';
/** Stands for the open end of "after 1830". */
export const NO_YEAR = 2 ** 31 - 1;
export const ENTITY_FACET = 'entity';
export const RIGHTS_FACET = 'rights';
const LONGEST_FACET_VALUE = 800;
/** Undetermined, several, and none. */
const NO_LANGUAGES = ['und', 'mul', 'zxx'];

export function facetValueOf(facet: string, text: string): string {
  if (facet === RIGHTS_FACET) return standardRightOf(text)?.label ?? text;
  return cut((facet === 'language' ? languageCodeOf(text) : text).trim().normalize('NFC'), LONGEST_FACET_VALUE);
}

export function textsOf({ texts, english, languages }: Entry): FieldText[] {
  const places = new Set(english);
  const found: FieldText[] = [];
  for (const [field, all] of texts) {
    for (const text of all)
      found.push({ field, text, language: languages?.[found.length], isEnglish: places.has(found.length) });
  }
  return found;
}

export function documentOf(object: PublicObject): SearchDocument {
  const { id, institution, localId, dataset, core, changedAt } = object;
  const [creator = [], date = []] = [core.creator, core.date].map((values) => values?.map(({ value }) => value));
  const title = core.title?.[0]?.value ?? '';
  const picture = pictureAmong(object.files);
  const thumbnail = picture && `${fileUrlOf('', id, picture.name)}?size=thumbnail`;
  const hit = { id, institution, localId, dataset, title, creator, date, changedAt, thumbnail };
  return { id, institution, sort_key: sortKeyOf(title || localId), hit, entry: entryOf(object) };
}

type FieldValue = HintedValue & { readonly field: string };

function entryOf(object: PublicObject): Entry {
  const [texts, facets, rangeFacets] = [new Groups(), new Groups(), new Groups()];
  texts.add(ID_FIELD, object.localId);
  facets.add('institution', object.institution);
  facets.add('dataset', object.dataset);

  const values = valuesOf(object);
  for (const { field, hints, text, described } of values) {
    const right =
      hints.rights && ((typeof described?.iri === 'string' && standardRightOf(described.iri)) || standardRightOf(text));
    if (right) facets.add(RIGHTS_FACET, right.label);
    if (hints.search) texts.add(field, text);
    if (hints.facet) (hints.facet === 'range' ? rangeFacets : facets).add(field, facetValueOf(field, text));
  }

  const english = new Set(values.filter(englishAmong(values)).map(({ text }) => text));
  const spans = (object.core.date ?? []).flatMap(spansOf);
  for (const century of spans.flatMap(centuriesOf)) facets.add('century', String(century));
  return {
    texts: texts.all(),
    english: texts
      .all()
      .flatMap(([, all]) => all)
      .flatMap((text, place) => (english.has(text) ? place : [])),
    languages: languagesOf(texts.all(), values),
    mentions: mentionsOf(object, values),
    facets: facets.all(),
    rangeFacets: rangeFacets.all(),
    years: spans.flatMap(yearsOf),
    firstDay: firstDayAmong(spans),
    changed: Date.parse(object.changedAt),
  };
}

function valuesOf({ coreReading, annotations }: PublicObject): FieldValue[] {
  return [coreReading, ...annotations.map(({ reading }) => reading)].flatMap((reading) =>
    reading.values().map((value) => ({ field: fieldNameOf(reading.format, value), ...value })),
  );
}

/** A text that its object gives in two languages is taken to name none. */
function languagesOf(texts: readonly Group[], values: readonly FieldValue[]): Entry['languages'] {
  const codes = new Map<string, string>();
  for (const { text, described } of values) {
    if (typeof described?.lang !== 'string') continue;
    const code = languageCodeOf(described.lang);
    codes.set(text, (codes.get(text) ?? code) === code && !NO_LANGUAGES.includes(code) ? code : '');
  }
  if (codes.size === 0) return undefined;
  const places = texts.flatMap(([, all]) => all).map((text, place) => [place, codes.get(text) ?? ''] as const);
  return Object.fromEntries(places.filter(([, code]) => code));
}

function mentionsOf({ matches }: PublicObject, values: readonly FieldValue[]): Entry['mentions'] {
  const mentions = [
    ...matches.map(({ field, text, entity, iri }) => (entity ? { field, text, entity } : { field, text, iri })),
    ...values.flatMap(({ field, text, described }) =>
      typeof described?.iri === 'string' ? { field, text, iri: described.iri } : [],
    ),
  ];
  return mentions.length > 0 ? mentions : undefined;
}

/** A text is English if it says so or looks so. A term, such as a subject, may also be judged by its object. */
function englishAmong(values: readonly FieldValue[]): (value: FieldValue) => boolean {
  const isEnglishObject =
    values.some(({ text }) => hasEnglishWords(text)) &&
    !values.some(
      ({ field, text }) => hasPolishLetters(text) || (field === 'language' && languageCodeOf(text) === 'pl'),
    );
  return ({ described, text, hints }) => {
    if (typeof described?.lang === 'string') return languageCodeOf(described.lang) === 'en';
    return (isEnglishObject && !!hints.facet) || (hasEnglishWords(text) && !hasPolishLetters(text));
  };
}

export function yearsOf({ earliest, latest }: Bounds): [number, number] {
  return [earliest?.year ?? -NO_YEAR, latest?.year ?? NO_YEAR];
}

function firstDayAmong(spans: readonly Bounds[]): number | undefined {
  const days = spans.flatMap(({ earliest, latest }) => earliest ?? latest ?? []).map(firstDayOf);
  return days.sort((a, b) => a - b)[0];
}

class Groups {
  private readonly groups = new Map<string, Set<string>>();

  add(name: string, value: string): void {
    this.groups.set(name, (this.groups.get(name) ?? new Set<string>()).add(value));
  }

  all(): Group[] {
    return Array.from(this.groups, ([name, values]) => [name, [...values]]);
  }
}
