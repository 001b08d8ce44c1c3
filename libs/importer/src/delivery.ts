import { randomUUID } from 'node:crypto';
import type { FirstSeen } from '#libs/first-seen';
import type { Plugins } from '#libs/plugins';
import type { QualityMeter } from '#libs/quality';
import { type Entry, isHistoryOnly, type Place, type SourceRecord } from '#libs/readers';
import type { Vault } from '#libs/streams';
import {
  deliverActs,
  deliverDeletion,
  deliverRecord,
  type HeritageObject,
  type ImportCounts,
  type Json,
  type ObjectEvent,
  objectIdOf,
  type RecordDelivery,
} from '#libs/vault';
import type { Work } from './in-flight.js';
import type { LaterRuns } from './later-runs.js';
import { keptFormatOf, type Order } from './order.js';
import { type Note, placeOf } from './report.js';
import type { Write } from './writers.js';

/** An append has a limit of size, and a METS file may tell of thousands. */
const ACTS_AT_ONCE = 100;

export type Effect = 'created' | 'updated' | 'withdrawn';

export interface Means {
  readonly vault: Vault;
  readonly write: Write;
  readonly counts: ImportCounts;
  /** Where each ID first stood. */
  readonly ids: FirstSeen;
  readonly meter: QualityMeter;
  readonly plugins?: Plugins;
  readonly laterRuns?: LaterRuns;
  readonly onChange?: (localId: string, effect: Effect, events: readonly ObjectEvent[]) => void;
}

type Remark = Pick<Note, 'kind' | 'message'>;

const warningOf = (message: string): Remark => ({ kind: 'warning', message });

/** Takes the entries of one file to their objects, and counts what becomes of them. */
export class Delivery implements Work<Entry> {
  constructor(
    private readonly order: Order,
    private readonly means: Means,
  ) {}

  weigh({ record }: Entry): number {
    return record ? weightOf(record.record) : 0;
  }

  async take(entry: Entry): Promise<Note[]> {
    const { file, line, recordNumber, record, deleted, warning } = entry;
    const [place, localId] = [{ file, line, recordNumber }, record?.localId ?? deleted];
    const remarks = await this.remarksOn(entry, place, localId);
    return [...(warning ? [warningOf(warning)] : []), ...remarks].map((remark) => ({ ...place, localId, ...remark }));
  }

  private async remarksOn({ record, rejection }: Entry, place: Place, localId?: string): Promise<Remark[]> {
    if (rejection) return this.reject(rejection);
    if (localId === undefined) return [];
    const first = this.means.ids.meet(localId, `${place.line && !place.file ? 'on' : 'in'} ${placeOf(place)}`);
    if (first && !record)
      return [warningOf(`"${localId}" is marked as deleted, but already stands ${first}, which counts.`)];
    if (first)
      return this.reject(`the ID "${localId}" is already ${first}, which was imported. Give each record its own.`);

    const id = objectIdOf(this.order.institution, localId);
    const object = (this.means.laterRuns ?? this.means.plugins) && (await this.means.vault.objects.load(id));
    const later = this.means.laterRuns?.about(localId, object, record && keptFormatOf(record, this.order));
    if (later) {
      if (record) this.count('unchanged');
      return [
        {
          kind: 'spared',
          message: `"${localId}" has been delivered or deleted since, by import ${later}, and stays as it is.`,
        },
      ];
    }
    return record ? this.deliver(id, record, object) : this.withdraw(id, localId);
  }

  private async withdraw(id: string, localId: string): Promise<Remark[]> {
    const { write, counts, onChange } = this.means;
    const { events, before } = await write(id, deliverDeletion);
    if (events.length === 0) return [];
    counts.withdrawn = (counts.withdrawn ?? 0) + 1;
    onChange?.(localId, 'withdrawn', events);
    const isFindingAid = before?.supply.deliveries.has('hv-ead') && before.links.isEmpty();
    return isFindingAid
      ? [warningOf(`"${localId}" is withdrawn, but its components are objects of their own, and stay public.`)]
      : [];
  }

  /** @param known the object, if it has been looked at */
  private async deliver(id: string, record: SourceRecord, known?: HeritageObject): Promise<Remark[]> {
    const { write, meter, plugins, onChange } = this.means;
    const { localId, parent, acts = [] } = record;
    let delivery = this.deliveryOf(record);
    const remarks: Remark[] = [];
    if (plugins) {
      const { institution, format, core } = delivery;
      const consulted = await plugins.consult({ institution, localId, format, core, record: record.record }, known);
      if (consulted && 'rejection' in consulted) return this.reject(consulted.rejection);
      // Without new answers, what the plug-ins made of the core last time stands.
      delivery = { ...delivery, core: consulted?.core ?? {}, answers: consulted?.answers };
      remarks.push(...(consulted?.warnings ?? []).map(warningOf));
    }
    meter.add(localId, plugins && !delivery.answers ? (known?.core ?? {}) : delivery.core, parent?.localId);

    const { events: written, before } = await write(id, (object) => deliverRecord(object, delivery));
    const events = [...written];
    for (let start = 0; start < acts.length; start += ACTS_AT_ONCE)
      events.push(
        ...(await write(id, (object) => deliverActs(object, acts.slice(start, start + ACTS_AT_ONCE)))).events,
      );

    const effect = events.length === 0 ? 'unchanged' : events[0]?.type === 'ObjectRegistered' ? 'created' : 'updated';
    this.count(effect);
    if (effect !== 'unchanged') onChange?.(localId, effect, events);
    return [...remarks, ...cautionsAbout(localId, events, before).map(warningOf)];
  }

  private deliveryOf(source: SourceRecord): RecordDelivery {
    const { localId, core, record, kept, parent } = source;
    const { institution, asked } = this.order;
    return {
      institution,
      localId,
      dataset: asked.dataset,
      core,
      record,
      kept,
      format: keptFormatOf(source, this.order),
      annotation: randomUUID(),
      links: parent && [{ type: 'partOf', target: objectIdOf(institution, parent.localId), order: parent.order }],
      isHistoryOnly: isHistoryOnly(source),
    };
  }

  private reject(message: string): Remark[] {
    this.count('rejected');
    return [{ kind: 'rejected', message }];
  }

  private count(outcome: 'created' | 'updated' | 'unchanged' | 'rejected'): void {
    this.means.counts.read++;
    this.means.counts[outcome]++;
  }
}

function cautionsAbout(localId: string, events: readonly ObjectEvent[], before?: HeritageObject): string[] {
  const has = (wanted: ObjectEvent['type']): boolean => events.some(({ type }) => type === wanted);
  const cautions: string[] = [];
  if (has('ObjectReinstated') && !before?.supply.withdrewIt)
    cautions.push(`"${localId}" had been withdrawn. Its record has changed, so it is public again.`);
  if (has('AnnotationPosted') && before?.supply.redactedRecords.size) {
    cautions.push(
      `an earlier record for "${localId}" was redacted. This one differs from its last version, so it is kept: see that it does not hold the same data.`,
    );
  }
  return cautions;
}

function weightOf(value: Json): number {
  if (typeof value === 'string') return 16 + value.length;
  return typeof value === 'object' && value
    ? Object.values(value).reduce((sum: number, part) => sum + weightOf(part), 32)
    : 8;
}
