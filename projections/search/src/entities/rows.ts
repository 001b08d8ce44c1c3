import type { PublicEntity } from '#libs/access';
import { boundsOf } from '#libs/dates';
import {
  type EntityClass,
  type EntityDescription,
  fullFormOf,
  iriOfIdentifier,
  labelOf,
  type Name,
  type Occurrence,
  plainFormOf,
} from '#libs/vault';
import { fold, languageCodeOf, sortKeyOf, wordsOf } from '#libs/words';
import { yearsOf } from '../document.js';
import { codeKeyOf, iriKeyOf } from './keys.js';
import { lexemesOf } from './lexemes.js';

/** What a list needs to show an entity to any viewer. */
export type Card = Pick<PublicEntity, 'id' | 'scheme' | 'localId' | 'mergedInto' | 'deprecation'> &
  Pick<EntityDescription, 'class' | 'subclass' | 'names' | 'language' | 'identifiers' | 'dating' | 'characterisation'>;

export interface EntityRow {
  id: string;
  /** In lower case. */
  scheme: string;
  class: EntityClass;
  is_deprecated: boolean;
  merged_into?: string | null;
  /** Where its mergers end. It is null for an entity that stands for itself. */
  survivor?: string | null;
  first_year?: number;
  last_year?: number;
  sort_key: string;
  card: Card;
}

export interface NameRow {
  entity: string;
  is_preferred: boolean;
  language?: string;
  lexemes: string;
  /** By `wordSetOf`, without its qualifiers and with them. */
  word_sets: string[];
  /** Of a concept, the name without its qualifiers, and its words in their order. */
  label?: string;
  label_words?: string[];
}

export interface KeyRow {
  entity: string;
  key: string;
  is_iri: boolean;
}

/** What follows so many words of a name is not indexed. */
const MOST_WORDS = 100;

export const foldedWordsOf = (text: string): string[] => wordsOf(text).slice(0, MOST_WORDS).map(fold);

/** Equal for the same words in any order. */
export const wordSetOf = (words: readonly string[]): string => words.toSorted().join(' ');

export function languageOf({ lang }: Name, { language }: Pick<Card, 'language'>): string | undefined {
  const given = lang ?? language;
  return given && languageCodeOf(given);
}

export function entityRowOf({ id, scheme, localId, mergedInto, deprecation, description }: PublicEntity): EntityRow {
  const { class: kind, subclass, names, language, identifiers, dating, characterisation } = description;
  const described = { class: kind, subclass, names, language, identifiers, dating, characterisation };
  const [first_year, last_year] = lifetimeOf(description) ?? [];
  return {
    id,
    scheme: scheme.toLowerCase(),
    class: kind,
    is_deprecated: !!deprecation,
    merged_into: mergedInto,
    first_year,
    last_year,
    sort_key: sortKeyOf(labelOf(description)),
    card: { id, scheme, localId, mergedInto, deprecation, ...described },
  };
}

export function nameRowsOf({ id, description }: PublicEntity): NameRow[] {
  return description.names.map((name) => {
    const [plain, full] = [foldedWordsOf(plainFormOf(name)), foldedWordsOf(fullFormOf(name))];
    return {
      entity: id,
      is_preferred: !!name.preferred,
      language: languageOf(name, description),
      lexemes: lexemesOf(full),
      word_sets: [...new Set([plain, full].map(wordSetOf))],
      ...(description.class === 'concept' && { label: plainFormOf(name), label_words: plain }),
    };
  });
}

export function keyRowsOf({ id, localId, description: { identifiers = [] } }: PublicEntity): KeyRow[] {
  const iris = identifiers.flatMap((identifier) => iriOfIdentifier(identifier) ?? []).map(iriKeyOf);
  const outside = identifiers.flatMap(({ scheme, value }) => (scheme === 'uri' ? [] : [value, `${scheme}:${value}`]));
  const codes = [localId, ...outside].map(codeKeyOf);
  return [
    ...Array.from(new Set(iris), (key) => ({ entity: id, key, is_iri: true })),
    ...Array.from(new Set(codes), (key) => ({ entity: id, key, is_iri: false })),
  ];
}

/** By its dating, or failing that from its beginning to its end. */
function lifetimeOf({ dating, events = [] }: PublicEntity['description']): [number, number] | undefined {
  const boundsAt = (wanted: Occurrence['marks']): ReturnType<typeof boundsOf> => {
    const dated = events.find((event) => event.marks === wanted && event.dating)?.dating;
    return dated && boundsOf(dated);
  };
  const { earliest, latest } = (dating && boundsOf(dating)) ?? {
    earliest: boundsAt('beginning')?.earliest,
    latest: boundsAt('end')?.latest,
  };
  return earliest || latest ? yearsOf({ earliest, latest }) : undefined;
}
