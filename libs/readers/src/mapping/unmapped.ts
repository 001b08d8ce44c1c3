import type { Mapping } from '#libs/vault';
import { mended } from '../vetting.js';
import { plainTermOf } from './apply.js';
import { type Sample, textsBy } from './sample.js';
import type { Leaf } from './usual-fields.js';

export interface SourceField {
  readonly selector: string;
  /** In how many of the sampled records it has a value. */
  readonly filled: number;
  readonly examples: readonly string[];
}

const [MOST_EXAMPLES, LONGEST_EXAMPLE] = [3, 100];

export function selectorsOf({ id, fields }: Pick<Mapping, 'id' | 'fields'>): string[] {
  return [...new Set([id, ...fields.flatMap(({ from }) => from ?? [])])];
}

/**
 * The places in the sample that the selectors leave out, wholly or in part. A selector need not be spelt as the place
 * is: it is enough that it names one of its steps and finds all that stands there.
 */
export function leavesBeyond(sample: Sample, selectors: readonly string[]): Leaf[] {
  const taken = selectors.map((selector) => ({
    plain: plainTermOf(selector),
    words: new Set(selector.split(/[^\p{L}\p{N}_.-]+/u)),
    texts: textsBy(sample, selector).map((texts) => ({ each: new Set(texts), all: texts.join('\n') })),
  }));
  return sample.leaves.filter((leaf) => {
    if (sample.kind === 'table') return !taken.some(({ plain }) => plain === plainTermOf(leaf.selector));
    if (selectors.includes(leaf.selector)) return false;
    const naming = taken.filter(({ words }) => leaf.names.some((name) => words.has(name.replace(/^@/, ''))));
    const isTaken = (text: string, index: number): boolean =>
      naming.some(({ texts }) => texts[index]?.each.has(text) || (text.length > 3 && texts[index]?.all.includes(text)));
    const own = textsBy(sample, leaf.selector);
    return (
      own.every((texts) => texts.length === 0) ||
      !own.every((texts, index) => texts.every((text) => isTaken(text, index)))
    );
  });
}

const exampleOf = (text: string): string =>
  mended(text.length > LONGEST_EXAMPLE ? `${text.slice(0, LONGEST_EXAMPLE)}…` : text);

/** What each of the first records has in one place. */
export interface SampleColumn {
  readonly selector: string;
  readonly cells: readonly string[];
}

export function firstRecordsOf({ leaves, selects }: Sample): SampleColumn[] {
  const first = { selects: selects.slice(0, MOST_EXAMPLES) };
  return leaves.map(({ selector }) => ({
    selector: mended(selector),
    cells: textsBy(first, selector).map((texts) => exampleOf(texts.join('; '))),
  }));
}

export function sourceFieldOf(sample: Sample, { selector }: Leaf): SourceField {
  const texts = textsBy(sample, selector);
  const examples = [...new Set(texts.flat())].slice(0, MOST_EXAMPLES).map(exampleOf);
  return { selector: mended(selector), filled: texts.filter(({ length }) => length > 0).length, examples };
}
