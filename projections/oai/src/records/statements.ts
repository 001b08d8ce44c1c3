import type { PublicObject } from '#libs/access';
import { fieldNameOf, type HintedValue, type RdfHint, type Reading } from '#libs/formats';
import { PREFIXES } from '#libs/rdf';
import { CORE_FIELDS, type CoreValue, isJsonObject, type Json } from '#libs/vault';
import { BUILT_IN, HINTED, propertyOf } from './terms.js';

/** Only one about rights keeps its qualifier. */
export interface Statement extends Pick<CoreValue, 'value' | 'lang' | 'iri' | 'qualifier'> {
  readonly property: string;
}

/** With the field that its text stands in, named as a match names it. */
export interface FieldStatement extends Statement {
  readonly field: string;
}

/** What a record is made from, besides its references. Datestamps follow these alone. */
export function statementsOf(object: PublicObject): Statement[] {
  return fieldStatementsOf(object).map(({ property, value, lang, iri, qualifier }) => ({
    property,
    value,
    lang,
    iri,
    qualifier,
  }));
}

export function fieldStatementsOf({ core, annotations }: PublicObject): FieldStatement[] {
  const ofCore = CORE_FIELDS.flatMap((field) =>
    (core[field] ?? []).map(({ value, lang, iri, qualifier }) => ({
      field,
      property: propertyOf(field, qualifier),
      value,
      lang,
      iri,
      qualifier: field === 'rights' ? qualifier : undefined,
    })),
  );
  return [...ofCore, ...annotations.flatMap(({ reading }) => [...builtInOf(reading), ...hintedOf(reading)])];
}

/** A kept record often repeats a value of the core, without its language or its IRI. */
export function withoutEchoes(statements: readonly Statement[]): Statement[] {
  const keyOf = ({ property, value }: Statement): string => `${property} ${value}`;
  const isBare = ({ lang, iri, qualifier }: Statement): boolean => !lang && !iri && !qualifier;
  const fuller = new Set(statements.filter((each) => !isBare(each)).map(keyOf));
  return statements.filter((each) => !isBare(each) || !fuller.has(keyOf(each)));
}

/** Public or not. */
export function wholesOf({ links }: PublicObject): string[] {
  return links.flatMap(({ type, target }) => (type === 'partOf' ? target : [])).sort();
}

export function about(statements: readonly Statement[], ...properties: string[]): Statement[] {
  return properties.flatMap((wanted) => statements.filter(({ property }) => property === wanted));
}

function builtInOf({ format, publicBody }: Reading): FieldStatement[] {
  return Object.entries(BUILT_IN.get(format) ?? {}).flatMap(([path, property]) =>
    textsAt(publicBody, path.split('.')).map((text) => ({
      property,
      value: text.value,
      field: fieldNameOf(format, text),
    })),
  );
}

function textsAt(
  json: Json | undefined,
  steps: readonly string[],
  path: readonly string[] = [],
): { value: string; path: readonly string[] }[] {
  if (Array.isArray(json)) return json.flatMap((item) => textsAt(item, steps, path));
  const [step, ...rest] = steps;
  if (step === undefined) return typeof json === 'string' && json.trim() ? [{ value: json.trim(), path }] : [];
  if (json === undefined || !isJsonObject(json)) return [];
  const name = step.split('|').find((each) => each in json);
  return name === undefined ? [] : textsAt(json[name], rest, [...path, name]);
}

function hintedOf(reading: Reading): FieldStatement[] {
  return reading
    .values()
    .flatMap((value) =>
      value.hints.rdf
        .flatMap((hint) => statementBy(hint, value) ?? [])
        .map((statement) => ({ ...statement, field: fieldNameOf(reading.format, value) })),
    );
}

function statementBy(hint: RdfHint, { text, described }: HintedValue): Statement | undefined {
  const plain = typeof hint === 'string' ? { predicate: hint } : hint;
  if (!('predicate' in plain)) return undefined;
  const property = HINTED.get(prefixed(plain.predicate));
  if (!property) return undefined;
  const iri = 'iri' in plain && plain.iri ? text : textIn(described?.iri);
  return { property, value: text, lang: textIn(described?.lang), iri };
}

const textIn = (json: Json | undefined): string | undefined => (typeof json === 'string' ? json : undefined);

function prefixed(predicate: string): string {
  const [prefix, namespace] = Object.entries(PREFIXES).find(([, each]) => predicate.startsWith(each)) ?? [];
  return namespace ? `${prefix}:${predicate.slice(namespace.length)}` : predicate;
}
