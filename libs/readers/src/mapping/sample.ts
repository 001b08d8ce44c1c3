import type { Mapping, MappingKind } from '#libs/vault';
import { firstBytes } from '../content.js';
import type { DeliveredFile } from '../delivered-file.js';
import { JsonFile } from '../json/json-file.js';
import * as keys from '../json/keys.js';
import * as pointers from '../json/pointer.js';
import { holdsPrivate } from '../json/private-marks.js';
import { coreWithin } from '../json/vault-shape.js';
import { whyPassedOver } from '../other-kinds.js';
import { Opening } from '../own-xml/opening.js';
import * as elements from '../own-xml/selectors.js';
import { type ReadOptions, type Source, UnreadableFile } from '../reader.js';
import { readerFor } from '../readers.js';
import { findColumn } from '../table/columns.js';
import { sampleTable } from '../table/index.js';
import type { Select } from './apply.js';
import { findsAny, refuseOtherKind, SelectorFailure } from './describer.js';
import { type Leaf, LONGEST_SELECTOR, SAMPLE_SIZE } from './usual-fields.js';

/** The first records of a file, seen alike whatever its kind. */
export interface Sample {
  readonly kind: MappingKind;
  readonly records?: string;
  readonly leaves: readonly Leaf[];
  /** One for each record. */
  readonly selects: readonly Select[];
  readonly notes: readonly string[];
  readonly needsNone?: boolean;
}

/** @param known mappings that may say where the records are, the best first */
type Sampler = (source: Source, options: ReadOptions, known: readonly Mapping[]) => Promise<Sample>;

const MOST_LEAVES = 1000;
const MOST_PLACES_TRIED = 5;

/** By a name of the reader that would read the file. */
const SAMPLERS: readonly [string, MappingKind, Sampler][] = [
  ['xml', 'xml', sampleOfXml],
  ['json', 'json', sampleOfJson],
  ['csv', 'table', sampleOfTable],
  ['xlsx', 'table', sampleOfTable],
];

/** Of an archive, it samples the first file that may hold records. */
export async function sampleOf(
  file: DeliveredFile,
  options: ReadOptions,
  earlier: readonly Mapping[],
): Promise<Sample> {
  for await (const unpacked of file.files()) {
    if ('fault' in unpacked) throw unpacked.fault;
    const head = await firstBytes(unpacked.source);
    if (unpacked.file !== undefined && whyPassedOver(unpacked.file, head)) continue;

    const reader = readerFor(head, options.format);
    const [, kind, sampler] = SAMPLERS.find(([name]) => reader.names.includes(name)) ?? [];
    if (!kind || !sampler)
      throw new UnreadableFile('this file is in a known standard, and is imported without a mapping.');
    refuseOtherKind(options.mapping, kind);

    const known = earlier.filter((mapping) => mapping.kind === kind && mapping.records);
    const sample = await sampler(unpacked.source, options, known.slice(0, MOST_PLACES_TRIED));
    if (sample.selects.length === 0) throw new UnreadableFile('it holds no records to learn from.');
    const leaves = [...new Map(sample.leaves.map((leaf) => [leaf.selector, leaf])).values()];
    const origin = unpacked.file === undefined ? [] : [`The sample is from ${unpacked.file}.`];
    const excess = leaves.length > MOST_LEAVES ? [`Only the first ${MOST_LEAVES} of its fields were looked at.`] : [];
    return {
      ...sample,
      leaves: leaves.filter(({ selector }) => selector.length <= LONGEST_SELECTOR).slice(0, MOST_LEAVES),
      notes: [...origin, ...sample.notes, ...excess],
    };
  }
  throw new UnreadableFile('the archive holds no file of records.');
}

/** What a selector finds in each record. Where it fails, that is nothing. */
export function textsBy({ selects }: Pick<Sample, 'selects'>, selector: string): string[][] {
  return selects.map((select) => {
    try {
      return select(selector).flatMap(({ text }) => text.trim() || []);
    } catch (error) {
      if (error instanceof SelectorFailure) return [];
      throw error;
    }
  });
}

/** Whether a mapping was plainly made for records like these. */
function fits({ id, fields }: Mapping, selects: readonly Select[]): boolean {
  const isFound = (selector: string): boolean => selects.some((select) => findsAny(select, selector));
  const selectors = fields.flatMap(({ from }) => from ?? []);
  return isFound(id) && selectors.filter(isFound).length >= selectors.length / 2;
}

async function sampleOfTable(source: Source, { format, encoding, sheet }: ReadOptions): Promise<Sample> {
  const { columns, rows } = await sampleTable(source, { format, encoding, sheet }, SAMPLE_SIZE);
  const found = new Map<string, string>();
  const columnOf = (selector: string): string => {
    if (!found.has(selector)) found.set(selector, findColumn(columns, selector) ?? '');
    return found.get(selector) ?? '';
  };
  const selects = rows.map((row): Select => {
    const values = new Map(Object.entries(row));
    return (selector) => [values.get(columnOf(selector)) ?? []].flat().map((text) => ({ text }));
  });
  return { kind: 'table', leaves: columns.map((name) => ({ selector: name, names: [name] })), selects, notes: [] };
}

async function sampleOfJson(source: Source, options: ReadOptions, known: readonly Mapping[]): Promise<Sample> {
  const { encoding, mapping } = options;
  const sampleAt = async (records?: string): Promise<Sample> => {
    const file = await JsonFile.open(source, { encoding, records, id: mapping?.id });
    const sample = await file.sample(SAMPLE_SIZE);
    return {
      kind: 'json',
      records: file.records || undefined,
      leaves: sample.flatMap(pointers.leavesOf),
      selects: sample.map(keys.selectIn),
      needsNone: sample.some(coreWithin),
      notes: [
        ...(sample.some(coreWithin) ? ["The records are in the vault's own shape, and need no mapping."] : []),
        ...(sample.some(holdsPrivate)
          ? ['Some records or values are marked as private. A mapping publishes them all the same.']
          : []),
      ],
    };
  };
  for (const each of mapping ? [] : known) {
    try {
      const sample = await sampleAt(each.records);
      if (fits(each, sample.selects)) return sample;
    } catch (error) {
      // The file has no records where that mapping has them. A fault of the file itself comes again below.
      if (!(error instanceof UnreadableFile)) throw error;
    }
  }
  return sampleAt(mapping?.records);
}

async function sampleOfXml(source: Source, options: ReadOptions, known: readonly Mapping[]): Promise<Sample> {
  const { encoding, mapping } = options;
  const opening = await Opening.of(source, encoding);
  const fitting = known.find((each) => fits(each, opening.recordsAt(each.records ?? '').map(elements.selectIn)));
  const records = (mapping ?? fitting)?.records ?? opening.likeliestPath(mapping?.id);
  const sample = records === undefined ? [] : opening.recordsAt(records);
  const title = opening.standard?.title;
  return {
    kind: 'xml',
    records,
    leaves: sample.flatMap(elements.leavesOf),
    selects: sample.map(elements.selectIn),
    needsNone: !!title,
    notes: title
      ? [`The file is in a known standard, ${title}, and needs no mapping. One would take its reader's place.`]
      : [],
  };
}
