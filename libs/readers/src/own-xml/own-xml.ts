import type { Mapping } from '#libs/vault';
import { describerOf, findsAny, refuseOtherKind, rulesOfFlags, withSplit } from '../mapping/describer.js';
import { idAmong, SAMPLE_SIZE, UsualRules } from '../mapping/usual-fields.js';
import { listed, quoted } from '../mapping/wording.js';
import { type ReadOptions, type Source, UnreadableFile } from '../reader.js';
import { envelopeIdOf } from '../xml/envelope.js';
import type { XmlNode } from '../xml/node.js';
import type { ElementReader, Finding, Standard } from '../xml/standard.js';
import { objectOf } from './content.js';
import { Opening } from './opening.js';
import { matcherOf } from './record-path.js';
import { leavesOf, selectIn, whyNoSelector } from './selectors.js';

/** An institution's own XML, if the options say how to read it. It then takes the place of all standards. */
export async function ownXmlOf(source: Source, options: ReadOptions): Promise<Standard | undefined> {
  const { mapping, idColumn, map = [], split } = options;
  refuseOtherKind(mapping, 'xml');
  if (!mapping && idColumn === undefined && map.length === 0) return undefined;

  const rules = mapping?.fields ?? withSplit(rulesOfFlags(map), idColumn ?? '', split);
  const givenId = mapping?.id ?? idColumn;
  const selectors = [givenId, ...rules.map(({ from }) => from)].filter((selector) => selector !== undefined);
  for (const selector of selectors) {
    const fault = whyNoSelector(selector);
    if (fault) throw new UnreadableFile(`this is XML, so ${quoted(selector)} is taken as XPath, and it ${fault}.`);
  }
  const opening = await Opening.of(source, options.encoding);
  const records = mapping?.records ?? opening.likeliestPath(givenId);
  if (records === undefined) return undefined;
  const where = { records, mayNest: opening.nestsAt(records) };
  if (mapping?.records !== undefined) return standardOf(mapping, where, []);

  const sample = opening.recordsAt(records);
  const notes = checkSelectors(mapping ? [mapping.id] : selectors, givenId, { opening, records, sample });
  if (mapping) return standardOf(mapping, where, notes);

  const isHarvest = sample.some(envelopeIdOf);
  const id = givenId ?? (isHarvest ? '@id' : idAmong(sample.flatMap(leavesOf)));
  if (id === undefined) {
    throw new UnreadableFile(
      `no element is plainly the ID. Choose one with --id-column. ${contentsOf(records, sample)}`,
    );
  }
  if (givenId === undefined && !isHarvest) notes.push({ choice: `the ID is ${id}.` });
  const usual = map.length === 0 ? new UsualRules(id, split) : undefined;
  return standardOf({ kind: 'xml', id, fields: rules }, where, notes, usual);
}

/** One that selects nothing is taken for a slip, unless it may be a rare field of a file that goes on. */
function checkSelectors(
  selectors: readonly string[],
  id: string | undefined,
  { opening, records, sample }: { opening: Opening; records: string; sample: readonly XmlNode[] },
): Finding[] {
  const selects = sample.map(selectIn);
  const idle = [...new Set(selectors)].filter((selector) => !selects.some((select) => findsAny(select, selector)));
  if (idle.length === 0) return [];
  const what = `nothing is selected by ${listed(idle)}`;
  if (opening.standard) {
    const advice = 'Leave out --id-column, --map and --mapping, which it does not need.';
    throw new UnreadableFile(`this is ${opening.standard.title}, and ${what}. ${advice}`);
  }
  const sawAll = opening.isWholeFile && sample.length < SAMPLE_SIZE;
  if (sawAll || (id !== undefined && idle.includes(id)))
    throw new UnreadableFile(`${what}. ${contentsOf(records, sample)}`);
  return [{ warning: `${what} in the first ${sample.length} records.` }];
}

function contentsOf(records: string, sample: readonly XmlNode[]): string {
  const selectors = new Set(sample.flatMap(leavesOf).map(({ selector }) => selector));
  return `The records seem to be at ${records}, and have ${listed([...selectors]) || 'no fields'}.`;
}

/** @param notes are told before the first record */
function standardOf(
  mapping: Mapping,
  { records, mayNest }: { records: string; mayNest: boolean },
  notes: Finding[],
  usual?: UsualRules,
): Standard {
  const describe = describerOf(mapping);
  const reader: ElementReader = {
    *end(node) {
      const description = describe(selectIn(node), { fields: usual?.for(leavesOf(node)), localId: envelopeIdOf(node) });
      const choice = usual?.news();
      yield* notes.splice(0);
      if (choice) yield { choice };
      if ('rejection' in description) return yield description;
      const { localId, core, warnings } = description;
      const record = { localId, core, record: objectOf(node), kept: 'table', format: 'xml' } as const;
      yield { record, warning: warnings.join(' Also, ') || undefined };
    },
  };
  return {
    title: `XML of your own design, with records at ${records}`,
    names: [],
    begins: matcherOf(records),
    mayNest,
    open: () => reader,
  };
}
