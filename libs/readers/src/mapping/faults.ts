import { readFileSync } from 'node:fs';
import { strictValidator } from '#libs/formats';
import { shippedFile } from '#libs/release';
import {
  type Fault,
  isJsonObject,
  type Json,
  type JsonObject,
  MAPPING_KINDS,
  type MappingKind,
  MOST_FAULTS,
  pointerTo,
} from '#libs/vault';
import { MIB } from '../limits.js';
import { whyNoPointer } from '../json/pointer.js';
import { whyNoRecordPath } from '../own-xml/record-path.js';
import { whyNoSelector } from '../own-xml/selectors.js';
import { plainTermOf } from './apply.js';
import { LONGEST_SELECTOR, MOST_RULES } from './usual-fields.js';
import { listed, quoted } from './wording.js';

const LARGEST_MAPPING = 4 * MIB;

type WhyNot = (selector: string) => string | undefined;

const SYNTAX: Record<MappingKind, { records: WhyNot; selector: WhyNot }> = {
  table: { records: () => 'has no meaning for a table; leave it out', selector: () => undefined },
  json: { records: whyNoPointer, selector: whyNoPointer },
  xml: { records: whyNoRecordPath, selector: whyNoSelector },
};

/** By the end of a fault's pointer and the validator's words, what to say instead. */
const PLAINER: readonly [RegExp, string][] = [
  [/must match pattern "\\S"$/, 'must not be blank'],
  [/\/lang must match/, 'must be a language tag, such as pl or en-GB'],
  [/\/iri must match/, 'must be an absolute IRI, such as http://vocab.getty.edu/aat/300041273'],
  [/^\/terms\/[^/]*\/[^/]* must be (string|object|null),/, 'must be text, an object with a "value", or null'],
];

let faultsOfShape: ((document: unknown) => Fault[]) | undefined;

/** A document that has none is a `Mapping`, and is safe to apply. */
export function faultsOfMapping(document: unknown): Fault[] {
  if (!isJsonObject(document)) return [{ pointer: '', detail: 'must be an object with "kind", "id" and "fields"' }];
  if (JSON.stringify(document).length > LARGEST_MAPPING) {
    return [{ pointer: '', detail: `must not be longer than ${LARGEST_MAPPING / MIB} MiB` }];
  }
  faultsOfShape ??= strictValidator(
    JSON.parse(readFileSync(shippedFile('vault-schema', 'mapping.schema.json'), 'utf8')) as JsonObject,
  );
  const ofShape = faultsOfShape(document).map(({ pointer, detail }) => ({
    pointer,
    detail: PLAINER.find(([said]) => said.test(`${pointer} ${detail}`))?.[1] ?? detail,
  }));
  const faulted = new Set(ofShape.map(({ pointer }) => pointer));
  const ofMeaning = [...faultsOfSelectors(document), ...faultsOfRules(document), ...faultsOfTerms(document)];
  return [...ofShape, ...ofMeaning.filter(({ pointer }) => !faulted.has(pointer))].slice(0, MOST_FAULTS);
}

function rulesOf({ fields }: JsonObject): [number, JsonObject][] {
  const rules = Array.isArray(fields) ? fields.slice(0, MOST_RULES) : [];
  return rules.flatMap((rule, index) => (isJsonObject(rule) ? [[index, rule] as [number, JsonObject]] : []));
}

function faultsOfSelectors(document: JsonObject): Fault[] {
  const kind = MAPPING_KINDS.find((each) => each === document.kind);
  if (!kind) return [];
  const faultsAt = (pointer: string, text: Json | undefined, whyNot: WhyNot): Fault[] => {
    const detail = typeof text === 'string' && text.length <= LONGEST_SELECTOR ? whyNot(text) : undefined;
    return detail ? [{ pointer, detail }] : [];
  };
  const { records, selector } = SYNTAX[kind];
  return [
    ...faultsAt('/records', document.records, records),
    ...faultsAt('/id', document.id, selector),
    ...rulesOf(document).flatMap(([index, { from }]) => faultsAt(`/fields/${index}/from`, from, selector)),
  ];
}

function* faultsOfRules(document: JsonObject): Generator<Fault> {
  const tables = isJsonObject(document.terms) ? Object.keys(document.terms) : [];
  for (const [index, { from, value, terms }] of rulesOf(document)) {
    const pointer = pointerTo('fields', index);
    if (from === undefined && value === undefined) yield { pointer, detail: 'must have "from" or a constant "value"' };
    if (from !== undefined && value !== undefined) yield { pointer, detail: 'must have "from" or "value", not both' };
    if (typeof terms !== 'string' || tables.includes(terms)) continue;
    yield {
      pointer: `${pointer}/terms`,
      detail: `must name a table under /terms, which has ${listed(tables) || 'none'}`,
    };
  }
}

/** Of two terms that differ only in case or spacing, one would silently never apply. */
function* faultsOfTerms({ terms }: JsonObject): Generator<Fault> {
  for (const [name, table] of Object.entries(isJsonObject(terms) ? terms : {})) {
    const seen = new Map<string, [string, Json]>();
    for (const [theirs, ours] of Object.entries(isJsonObject(table) ? table : {})) {
      const pointer = pointerTo('terms', name, theirs);
      const earlier = seen.get(plainTermOf(theirs));
      if (theirs.trim() === '') yield { pointer, detail: 'is for a blank term, and blank values are always left out' };
      else if (!earlier) seen.set(plainTermOf(theirs), [theirs, ours]);
      else if (JSON.stringify(earlier[1]) !== JSON.stringify(ours)) {
        yield { pointer, detail: `contradicts ${quoted(earlier[0])}, since case and spacing do not tell terms apart` };
      }
    }
  }
}
