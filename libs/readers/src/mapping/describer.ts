import { type Core, type FieldRule, isCoreField, type Mapping, type MappingKind } from '#libs/vault';
import { LARGEST_RECORD, MIB } from '../limits.js';
import { type ReadOptions, UnreadableFile } from '../reader.js';
import { coreMapperOf, type Select } from './apply.js';
import { LackingTerms } from './lacking-terms.js';
import { listed, quoted } from './wording.js';

export type Description = { localId: string; core: Core; warnings: string[] } | { rejection: string };

/** What takes the place of the mapping's own, for one record. */
interface Known {
  readonly fields?: (select: Select) => FieldRule[];
  readonly localId?: string;
}

/** A selector cannot be evaluated on one record, which is then rejected with this message. */
export class SelectorFailure extends Error {}

const KIND_NAMES: Record<MappingKind, string> = { table: 'a table', json: 'JSON', xml: 'XML' };
/** Prose may hold any character, so `--split` spares these. */
const PROSE_FIELDS: readonly string[] = ['title', 'description'];

export function refuseOtherKind(mapping: Mapping | undefined, kind: MappingKind): void {
  if (!mapping || mapping.kind === kind) return;
  const advice = 'Choose another mapping, or draft one with "hvault mappings suggest".';
  throw new UnreadableFile(
    `this is ${KIND_NAMES[kind]}, and the mapping is for ${KIND_NAMES[mapping.kind]}. ${advice}`,
  );
}

/** What `--map` says, as the rules of a mapping. */
export function rulesOfFlags(map: NonNullable<ReadOptions['map']>): FieldRule[] {
  return map.flatMap(({ field, column }) => (isCoreField(field) ? [{ field, from: column }] : []));
}

/** What `--split` says, added to rules. */
export function withSplit(rules: readonly FieldRule[], id: string, split?: string): FieldRule[] {
  const unsplit = new Set([id, ...rules.filter(({ field }) => PROSE_FIELDS.includes(field)).map(({ from }) => from)]);
  return rules.map((rule) => (unsplit.has(rule.from) ? rule : { ...rule, split }));
}

/** Makes the function that gives the ID and the core of each record of one file. */
export function describerOf(mapping: Mapping): (select: Select, known?: Known) => Description {
  const byMapping = coreMapperOf(mapping);
  const lacking = new LackingTerms();
  return (select, { fields, localId: given } = {}) => {
    try {
      const ids = given ? [given] : [...new Set(select(mapping.id).flatMap(({ text }) => text.trim() || []))];
      const [localId] = ids;
      const name = `the ID ${quoted(mapping.id)}`;
      if (localId === undefined) return { rejection: `${name} is missing or empty. Fill it in, or choose another.` };
      if (ids.length > 1) return { rejection: `${name} has several values: ${listed(ids.slice(0, 5))}. Select one.` };
      const mapper = fields ? coreMapperOf({ ...mapping, fields: fields(select) }) : byMapping;
      return { localId, core: mapper(bounded(select), lacking.note), warnings: lacking.take() };
    } catch (error) {
      if (error instanceof SelectorFailure) return { rejection: error.message };
      throw error;
    }
  };
}

/** Many rules over the same long text would make a core many times as large as its record. */
function bounded(select: Select): Select {
  let left = LARGEST_RECORD;
  return (selector) => {
    const found = select(selector);
    for (const { text } of found) left -= text.length;
    if (left < 0) throw new SelectorFailure(`the rules select more than ${LARGEST_RECORD / MIB} MiB of the record.`);
    return found;
  };
}

/** A selector that fails has met something, which is all that is asked here. */
export function findsAny(select: Select, selector: string): boolean {
  try {
    return select(selector).length > 0;
  } catch (error) {
    if (error instanceof SelectorFailure) return true;
    throw error;
  }
}
