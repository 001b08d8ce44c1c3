// What the name of a property suggests, in English and Polish. The patterns meet it as folded words with spaces between.
import { fold } from '#libs/words';
import type { RdfHint } from '../hints.js';

/** Where a name leaves doubt it counts as sensitive, since an admin can strike out a hint and cannot recall a leak. */
const SENSITIVE = [
  /price|\b(costs?|fees?|paid|amount|worth|sum|gbp|usd|eur|pln)\b|\bvalu(?:es?\b|ed|ation)|apprais|insur|^estimates?$/,
  /\b(cen[ay]|koszt\w*|kwot[ay]|wartosc\w*|wycen\w+|szacunek|oszacowan\w+)\b|ubezpiecz/,
  /donor|donat|lender|vendor|seller|depositor|\b(acquired|purchased|bought) from|\b(gift|given|lent|presented) (of|by|from)\b|beque|\bowners?\b/,
  /darczyn|darowizn|ofiarodaw|sprzeda|deponent|wlascic|\b(dar|nabyt[oaey]|zakupion[oaey]) od\b/,
  /stor(age|e ?room|e ?loc)|\bstored?\b|location|\b(loc|shelf|shelves|racks?|bays?|box(es)?|drawers?|cabinets?|rooms?)\b(?! mark)/,
  /magazyn|lokalizacj|przechow|\b(regal\w*|polk[ai]|szaf[ay]|pudlo|pudelko|szuflad[ay])\b/,
  /\be? ?mail\b|phone|telefon|\baddress\b|\badres\b|contact|kontakt|pesel|password/,
  /confidential|internal|private|secret|poufn|wewnetrzn|prywatn/,
];
const CODE = /\b(id|ids|uuid|no|nr|number|numer|code|kod|ref|sygnatura|isbn|issn)\b/;
const DATE = /\b(dates?|dated|years?|data|daty|datowanie|rok|lata)\b/;

const TERMS: readonly (readonly [RegExp, RdfHint])[] = [
  [/\b(medium|materials?|tworzywo|techniques?|technika)\b/, 'dcterms:medium'],
  [/\b(dimensions|wymiary|extent)\b/, 'dcterms:extent'],
  [/\b(provenance|proweniencja)\b/, 'dcterms:provenance'],
  [/\bcredit\b/, 'schema:creditText'],
  [/\b(rights|copyright|licen[cs]e|prawa|licencja)\b/, 'dcterms:rights'],
  [/\b(subjects?|keywords?|tags?|temat\w*)\b/, 'dcterms:subject'],
  [/\b(notes?|comments?|description|remarks?|uwagi|opis)\b/, { path: 'P3_has_note' }],
];

const wordsIn = (name: string): string =>
  fold(name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2'))
    .replace(/[^\p{L}]+/gu, ' ')
    .trim();

/** @param path "value" within an object, as in a core value, says nothing by itself */
export function soundsSensitive(path: readonly string[]): boolean {
  const words = wordsIn(path.at(-1) ?? '');
  return !(words === 'value' && path.length > 1) && SENSITIVE.some((pattern) => pattern.test(words));
}

export const soundsLikeCode = (name: string): boolean => CODE.test(wordsIn(name));
export const soundsLikeDate = (name: string): boolean => DATE.test(wordsIn(name));
export const termFor = (name: string): RdfHint | undefined =>
  TERMS.find(([pattern]) => pattern.test(wordsIn(name)))?.[1];
