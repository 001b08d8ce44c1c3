import type { JsonObject, Mapping } from '#libs/vault';
import { gistOf } from '../content.js';
import { type Description, describerOf, refuseOtherKind, rulesOfFlags, withSplit } from '../mapping/describer.js';
import { idAmong, SAMPLE_SIZE, UsualRules } from '../mapping/usual-fields.js';
import { type Entry, type Reader, type ReadOptions, UnreadableFile } from '../reader.js';
import { withWarning } from '../vetting.js';
import { JsonFile } from './json-file.js';
import { keysIn, pointersFor, selectIn } from './keys.js';
import { leavesOf } from './pointer.js';
import { holdsPrivate, privateMarkOf, withoutPrivate } from './private-marks.js';
import { coreAsGiven, coreWithin } from './vault-shape.js';
import { isMarc } from './whereabouts.js';

const LEADING_COMMENTS = /^(?:(?:\/\/|#|```)[^\r\n]*[\r\n]\s*)+/;
/** A bracket alone is not enough, for the first cell of a table may begin with one. */
const BEGINNINGS: readonly RegExp[] = [
  /^[[\s]*\{\s*(["'])[^"'\n]*(\1\s*:|\n|$)/,
  /^[[\s]*\{\s*"([^"\\\n]|\\.)*"\s*:/,
  /^[[{][ \t]*([\r\n]|$)/,
  /^(\[\s*\]|\{\s*\})\s*($|\{)/,
  /^\[\s*(\{\s*\}|null|"[^"\n]*")\s*,/,
  /^\[\s*\[\s*("|-?\d+\s*,)/,
  /^\[(\s*\{\s*\}\s*|[\d\s,.-]*)\]\s*$/,
];

/** A list of objects, JSON Lines, one object, or a list within a wrapper. */
export const jsonReader: Reader = {
  names: ['json', 'jsonl', 'ndjson'],

  recognises(head) {
    const gist = gistOf(head).replaceAll('\x1E', '').replace(LEADING_COMMENTS, '');
    return BEGINNINGS.some((beginning) => beginning.test(gist));
  },

  async open(source, wanted) {
    const { mapping, split } = wanted;
    refuseOtherKind(mapping, 'json');
    const id = mapping?.id ?? wanted.idColumn;
    const file = await JsonFile.open(source, { encoding: wanted.encoding, records: mapping?.records, id });
    const sample = await file.sample(SAMPLE_SIZE);
    const options = { format: 'json', encoding: file.decoding.encoding };
    if (sample.length === 0) return { options, entries: () => file.items() };

    const plan = await planOf(file, sample, wanted);
    const map = plan.fields.map(({ field, from = '' }) => ({ field, column: from }));
    const isByName = !mapping && map.length === 0;
    return {
      options: mapping ? options : { ...options, idColumn: plan.id, map: isByName ? undefined : map, split },
      async *entries() {
        if (file.decoding.warning) yield { warning: file.decoding.warning };
        if (file.records && mapping?.records === undefined) yield { choice: `the records are at ${file.records}.` };
        if (id === undefined) yield { choice: `the ID is ${plan.id}.` };
        yield* entriesOf(file, plan, isByName ? new UsualRules(plan.id, split) : undefined);
      },
    };
  },
};

async function planOf(file: JsonFile, sample: readonly JsonObject[], wanted: ReadOptions): Promise<Mapping> {
  const { mapping, idColumn, map = [], split } = wanted;
  if (mapping) {
    await pointersFor(file, [mapping.id]);
    return mapping;
  }
  if (map.length === 0 && sample.every(isMarc)) {
    throw new UnreadableFile('this is MARC-in-JSON, which is not read. Send the records as MARCXML or ISO 2709.');
  }
  const pointers = await pointersFor(file, [idColumn ?? [], map.map(({ column }) => column)].flat());
  const id = idColumn === undefined ? usualIdOf(sample) : (pointers.get(idColumn) ?? idColumn);
  const byPointer = map.map(({ field, column }) => ({ field, column: pointers.get(column) ?? column }));
  return { kind: 'json', id, fields: withSplit(rulesOfFlags(byPointer), id, split) };
}

function usualIdOf(sample: readonly JsonObject[]): string {
  const id = sample.some(coreWithin) ? '/localId' : idAmong(sample.flatMap(leavesOf));
  if (id !== undefined) return id;
  throw new UnreadableFile(`no key is plainly the ID. Choose one with --id-column. ${keysIn(sample[0] ?? {})}`);
}

/** @param usual if keys are to be known by their names. Records differ in their keys, so each is asked. */
async function* entriesOf(file: JsonFile, plan: Mapping, usual?: UsualRules): AsyncGenerator<Entry> {
  const describe = describerOf(plan);
  const describeByName = (whole: JsonObject, rules: UsualRules): Description => {
    const mark = privateMarkOf(whole);
    if (mark) {
      const advice = 'To import and publish it anyway, name its fields with a mapping or --map.';
      return { rejection: `the record is marked as private: ${mark}. ${advice}` };
    }
    const record = holdsPrivate(whole) ? withoutPrivate(whole) : whole;
    const given = coreWithin(record);
    if (!given) return describe(selectIn(record), { fields: rules.for(leavesOf(record)) });
    const description = describe(selectIn(record));
    return 'rejection' in description ? description : { ...description, ...coreAsGiven(given) };
  };

  let [hasRecords, hasCore] = [false, false];
  for await (const item of file.items()) {
    if (!('written' in item)) {
      yield item;
      continue;
    }
    const { kept, written, warnings, ...place } = item;
    const description = usual ? describeByName(written, usual) : describe(selectIn(written));
    const choice = usual?.news();
    if (choice) yield { choice };
    if ('rejection' in description) {
      yield { ...place, ...description };
      continue;
    }
    const { localId, core } = description;
    hasRecords = true;
    hasCore ||= Object.keys(core).length > 0;
    const record = { localId, core, record: kept, kept: 'document', format: 'json' } as const;
    yield withWarning({ ...place, record }, ...warnings, ...description.warnings);
  }
  if (usual && hasRecords && !hasCore)
    yield { warning: 'no key fills a core field. Say which do with --map, such as --map title=name.' };
}
