import type { FieldRule, Mapping } from '#libs/vault';
import type { DeliveredFile } from '../delivered-file.js';
import { type ReadOptions, UnreadableFile } from '../reader.js';
import { mayCountRows } from '../table/column-names.js';
import { whyDamaged } from '../vetting.js';
import { coreMapperOf } from './apply.js';
import { isBookkeeping } from './bookkeeping.js';
import { has, inheritedBy, type NamedMapping } from './inheritance.js';
import { type Sample, sampleOf, textsBy } from './sample.js';
import { separatorIn } from './separators.js';
import {
  firstRecordsOf,
  leavesBeyond,
  type SampleColumn,
  selectorsOf,
  type SourceField,
  sourceFieldOf,
} from './unmapped.js';
import { fieldOf, idsAmong, looksPrivate, type Leaf, MOST_RULES, seemsNumber, usualRulesOf } from './usual-fields.js';
import { listed, quoted } from './wording.js';

export interface Suggestion {
  readonly mapping: Mapping;
  readonly sampled: number;
  /** Whether the vault reads the file better without any mapping. */
  readonly needsNone?: boolean;
  readonly firstRecords: readonly SampleColumn[];
  readonly unmapped: readonly SourceField[];
  readonly notes: readonly string[];
}

type Proposal = Pick<Suggestion, 'mapping' | 'notes'>;

/**
 * Drafts a mapping from the first records of a file. With `options.mapping`, it tells what that leaves out instead.
 *
 * @param earlier the most trusted first
 */
export async function suggestMapping(
  file: DeliveredFile,
  options: ReadOptions,
  earlier: readonly NamedMapping[],
): Promise<Suggestion> {
  const sample = await sampleOf(
    file,
    options,
    earlier.map(({ mapping }) => mapping),
  );
  const alike = earlier.filter(({ mapping }) => mapping.kind === sample.kind);
  const { mapping, notes } = options.mapping ? reviewOf(options.mapping, sample) : proposalFor(sample, alike);
  const unmapped = leavesBeyond(sample, selectorsOf(mapping));
  const withheld = unmapped.filter(({ names }) => names.some(looksPrivate)).map(({ selector }) => selector);
  const caution = `The core is public, so what looks private stays out of it: ${listed(withheld)}.`;
  return {
    mapping,
    sampled: sample.selects.length,
    needsNone: sample.needsNone || undefined,
    firstRecords: firstRecordsOf(sample),
    unmapped: unmapped.map((leaf) => sourceFieldOf(sample, leaf)),
    notes: [...sample.notes, ...notes, ...lackingTermsOf(mapping, sample), ...(withheld.length > 0 ? [caution] : [])],
  };
}

function reviewOf(mapping: Mapping, sample: Sample): Proposal {
  const idle = selectorsOf(mapping).filter((selector) => !has(sample, selector));
  return { mapping, notes: idle.length > 0 ? [`Nothing in the sample is selected by ${listed(idle)}.`] : [] };
}

function proposalFor(whole: Sample, earlier: readonly NamedMapping[]): Proposal {
  const sample = { ...whole, leaves: whole.leaves.filter(({ selector }) => !whyDamaged(selector)) };
  const { id, notes } = idOf(sample, earlier);
  const inherited = inheritedBy(sample, earlier);
  const open = new Set(
    leavesBeyond(
      sample,
      inherited.fields.map(({ from = '' }) => from),
    ).map(({ selector }) => selector),
  );
  const textsAt = (selector: string): string[] => textsBy(sample, selector).flat();
  const describing = sample.leaves.filter((leaf) => fieldOf(leaf) && !isBookkeeping(leaf.selector, textsAt));
  const usual = usualRulesOf(describing).filter(({ from = '' }) => open.has(from));
  const fields = [...inherited.fields, ...usual.map((rule) => withSeparator(rule, sample))].slice(0, MOST_RULES);
  if (!fields.some(({ field }) => field === 'title')) notes.push('No field is plainly the title. Add a rule for it.');

  const mapping: Mapping = {
    kind: sample.kind,
    ...(sample.records !== undefined && { records: sample.records }),
    id,
    fields,
    ...(inherited.terms.size > 0 && { terms: Object.fromEntries(inherited.terms) }),
  };
  return { mapping, notes: [...notes, ...inherited.notes] };
}

function withSeparator(rule: FieldRule, sample: Sample): FieldRule {
  const split = separatorIn(rule.field, textsBy(sample, rule.from ?? '').flat());
  return split ? { ...rule, split } : rule;
}

/** Of the fields that tell most records apart, the first by an earlier mapping, by its name, or by its place. */
function idOf(sample: Sample, earlier: readonly NamedMapping[]): { id: string; notes: string[] } {
  const total = sample.selects.length;
  const best = (selectors: readonly string[]): { id: string; count: number } | undefined =>
    selectors
      .map((id) => ({
        id,
        count: new Set(textsBy(sample, id).flatMap((texts) => (texts.length === 1 ? texts : []))).size,
      }))
      .filter(({ count }) => count > 0)
      .sort((a, b) => b.count - a.count)[0];

  const usual = idsAmong(sample.leaves);
  const inherited = earlier.map(({ mapping }) => mapping.id).filter((id) => !looksPrivate(id));
  const named = best([...inherited, ...usual]);
  const others = sample.leaves
    .filter(({ names }) => !names.some(looksPrivate))
    .sort((a, b) => unlikelinessOf(a) - unlikelinessOf(b))
    .map(({ selector }) => selector);
  const chosen = named && named.count >= total / 2 ? named : best([...usual, ...others]);
  if (!chosen) throw new UnreadableFile('no field has one value in each record, so none can be the ID.');

  const { id, count } = chosen;
  const notes: string[] = [];
  const origin = earlier.find(({ mapping }) => mapping.id === id);
  if (origin) notes.push(`The ID comes from the mapping ${quoted(origin.name)}.`);
  else if (!usual.includes(id) || mayCountRows(id)) {
    notes.push(`No field is plainly the ID. Check that ${quoted(id)} stays the same from one export to the next.`);
  }
  if (count < total)
    notes.push(
      `The ID ${quoted(id)} is missing or repeated in ${total - count} of ${total} records, which would be rejected.`,
    );
  return { id, notes };
}

/** As an ID: what lies deep, is not named like a number, or is a description that may be edited. */
function unlikelinessOf(leaf: Leaf): number {
  const describes = (fieldOf(leaf) ?? 'identifier') !== 'identifier';
  return leaf.names.length + (seemsNumber(leaf.names.at(-1) ?? '') ? 0 : 2) + (describes ? 1 : 0);
}

function lackingTermsOf(mapping: Mapping, sample: Sample): string[] {
  const coreOf = coreMapperOf({ ...mapping, fields: mapping.fields.filter(({ terms }) => terms !== undefined) });
  const lacking = new Map<string, Set<string>>();
  for (const select of sample.selects) {
    coreOf(
      (selector) => textsBy({ selects: [select] }, selector).flatMap((texts) => texts.map((text) => ({ text }))),
      (table, term) => lacking.set(table, (lacking.get(table) ?? new Set<string>()).add(term)),
    );
  }
  return [...lacking].map(([table, terms]) => `The terminology table ${quoted(table)} lacks ${listed([...terms])}.`);
}
