import { distance } from 'fastest-levenshtein';
import { type CrmHint, type RootHint, whyNoCrmHint, whyNoRootHint } from '#libs/crm';
import { canBePredicate, PREFIXES } from '#libs/rdf';
import { isJsonObject, type Json, type JsonObject, SCHEME_NAME } from '#libs/vault';

export type RdfHint =
  string | { predicate: string; datatype?: string; iri?: boolean } | { turtle: true } | CrmHint | RootHint;

const hasAny = (hint: unknown, keys: readonly string[]): boolean =>
  typeof hint === 'object' && hint !== null && keys.some((key) => key in hint);
export const isCrmHint = (hint: unknown): hint is CrmHint => hasAny(hint, ['path', 'node', 'cases']);
export const isRootHint = (hint: unknown): hint is RootHint => hasAny(hint, ['root', 'defaultRoot']);

/** What a schema asks of the views at one place. */
export interface Hints {
  readonly search: boolean;
  readonly facet: boolean | 'range';
  readonly private: boolean;
  /** Whether the values here may name a licence or a rights statement. */
  readonly rights: boolean;
  readonly rdf: readonly RdfHint[];
  /** The scheme whose terms the values here are. */
  readonly vocabulary?: string;
}

/** Merges the hints of all the schemas that apply at one place. They have been through `whyNoHint`. */
export function hintsOf(schemas: readonly JsonObject[]): Hints {
  const facets = schemas.map((schema) => schema['x-facet']);
  return {
    search: schemas.some((schema) => schema['x-search']),
    facet: facets.includes('range') ? 'range' : facets.includes(true),
    private: schemas.some((schema) => schema['x-private']),
    rights: schemas.some((schema) => schema['x-rights']),
    rdf: schemas.flatMap((schema) => (schema['x-rdf'] ? [schema['x-rdf'] as RdfHint] : [])),
    vocabulary: schemas.map((schema) => schema['x-vocabulary']).find((name) => typeof name === 'string'),
  };
}

const IRI = /^[A-Za-z][A-Za-z0-9+.-]*:[^\s<>"{}|^`\\]+$/;

/** Anything else before a colon and without slashes is taken for a misspelt prefix. */
const BEGINNINGS = new RegExp(`^(?:(?:${[...Object.keys(PREFIXES), 'urn', 'tag', 'info'].join('|')}):|[^:]+://)`);
const XSD = /^(?:xsd:|http:\/\/www\.w3\.org\/2001\/XMLSchema#)/;
const XSD_TYPES =
  `anyURI base64Binary boolean byte date dateTime dateTimeStamp dayTimeDuration decimal double duration float
  gDay gMonth gMonthDay gYear gYearMonth hexBinary int integer language long Name NCName negativeInteger NMTOKEN
  nonNegativeInteger nonPositiveInteger normalizedString positiveInteger short string time token unsignedByte unsignedInt
  unsignedLong unsignedShort yearMonthDuration`.split(/\s+/);

const isIri = (value: unknown): boolean => typeof value === 'string' && IRI.test(value) && BEGINNINGS.test(value);
const isPredicate = (value: unknown): boolean => isIri(value) && canBePredicate(String(value));
/** These datatypes demand more of a literal than a body's text can promise. */
const isDatatype = (value: unknown): boolean =>
  isIri(value) &&
  !/[:#](langString|dirLangString|JSON)$/.test(String(value)) &&
  (!XSD.test(String(value)) || XSD_TYPES.includes(String(value).replace(XSD, '')));
const isBoolean = (value: unknown): boolean => typeof value === 'boolean';

const RULES: Readonly<Record<string, { accepts: (value: Json) => boolean; expected: string }>> = {
  'x-search': { accepts: isBoolean, expected: 'true or false' },
  'x-private': { accepts: isBoolean, expected: 'true or false' },
  'x-rights': { accepts: isBoolean, expected: 'true or false' },
  'x-facet': { accepts: (value) => isBoolean(value) || value === 'range', expected: 'true, false or "range"' },
  'x-vocabulary': {
    accepts: (value) => typeof value === 'string' && SCHEME_NAME.test(value),
    expected: 'the name of one vocabulary, such as "artists"',
  },
  'x-rdf': {
    accepts: isRdfHint,
    expected: `a predicate IRI that ends in a name, {"predicate", "datatype"} with a datatype that exists, {"predicate", "iri": true}, {"turtle": true}, or a CRM path such as {"path": "P45_consists_of > E57_Material"}; the prefixes are ${Object.keys(PREFIXES).join(', ')}`,
  },
};

export const isHint = (keyword: string): boolean => Object.hasOwn(RULES, keyword);

/** The hint that a keyword is probably a misspelling of. Other keywords that begin with x- are the schema's own affair. */
export function hintMeantBy(keyword: string): string | undefined {
  if (keyword === '$vocabulary') return undefined;
  const lettersOf = (name: string): string => name.toLowerCase().replace(/[^a-z]/g, '');
  const sorted = (letters: string): string => letters.split('').sort().join('');
  const written = lettersOf(keyword);
  return Object.keys(RULES).find((hint) => {
    const right = lettersOf(hint);
    const isSlip =
      distance(written, right) <= (right.length > 6 ? 2 : Number(right.length > 4)) ||
      sorted(written) === sorted(right);
    return isSlip || `x${written}` === right || written.slice(0, 5) === right.slice(0, 5);
  });
}

/** Says what is wrong with the value of a schema's keyword, if that keyword is a hint. */
export function whyNoHint(keyword: string, value: Json): string | undefined {
  if (keyword === 'x-rdf' && isJsonObject(value)) {
    if (isCrmHint(value)) return whyNoCrmHint(value);
    if (isRootHint(value)) return whyNoRootHint(value);
  }
  const rule = isHint(keyword) ? RULES[keyword] : undefined;
  return rule && !rule.accepts(value) ? `must be ${rule.expected}` : undefined;
}

function isRdfHint(hint: Json): boolean {
  if (!isJsonObject(hint)) return isPredicate(hint);
  const hasOnly = (object: JsonObject, keys: readonly string[]): boolean =>
    Object.keys(object).every((key) => keys.includes(key));

  if (hint.turtle === true) return hasOnly(hint, ['turtle']);
  const { predicate, datatype, iri = false } = hint;
  const valueIsClear = datatype === undefined ? isBoolean(iri) : isDatatype(datatype) && iri === false;
  return hasOnly(hint, ['predicate', 'datatype', 'iri']) && isPredicate(predicate) && valueIsClear;
}
