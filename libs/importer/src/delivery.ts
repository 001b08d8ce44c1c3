import { randomUUID } from 'node:crypto';
import { type Entry, isHistoryOnly, type Place, sourceOf, type SourceRecord } from '#libs/readers';
import {
  deliverActs,
  deliverRecord,
  type HeritageObject,
  type Json,
  type ObjectEvent,
  objectIdOf,
  type RecordDelivery,
} from '#libs/vault';
import type { Deletions } from './deletions.js';
import type { EntityIntake } from './entities/intake.js';
import { hubKeyOf, hubsDeletedBy } from './hub-keys.js';
import type { Work } from './in-flight.js';
import { sparedFor } from './later-runs.js';
import type { Means } from './means.js';
import { formatKeptIn, type Order } from './order.js';
import { type Note, placeOf, type Remark, warningOf } from './report.js';

/** An append has a limit of size, and a METS file may tell of thousands. */
const ACTS_AT_ONCE = 100;

/** Takes the entries of one file to their objects and entities, and counts what becomes of them. */
export class Delivery implements Work<Entry> {
  constructor(
    private readonly order: Order,
    private readonly means: Means,
    private readonly deletions: Deletions,
    private readonly entities?: EntityIntake,
  ) {}

  weigh({ record, entity }: Entry): number {
    return weightOf(record?.record ?? entity?.description ?? null);
  }

  async take(entry: Entry): Promise<Note[]> {
    const { file, line, recordNumber, record, entity, rejectedId, deleted, warning } = entry;
    const [place, localId] = [
      { file, line, recordNumber },
      record?.localId ?? entity?.localId ?? rejectedId ?? deleted,
    ];
    const remarks = await this.remarksOn(entry, place, localId);
    return [...(warning ? [warningOf(warning)] : []), ...remarks].map((remark) => ({ ...place, localId, ...remark }));
  }

  private async remarksOn(entry: Entry, place: Place, localId?: string): Promise<Remark[]> {
    const { record, entity, rejection } = entry;
    if (rejection) return this.reject(rejection);
    if (localId === undefined) return [];
    if (entry.deletedHub === 'entity') return this.deprecate(entry, localId);
    const key = hubKeyOf(entity ? 'entity' : 'object', localId);
    const first = this.means.ids.meet(key, `${place.line && !place.file ? 'on' : 'in'} ${placeOf(place)}`);
    if (first && !record && !entity)
      return [warningOf(`"${localId}" is marked as deleted, but already stands ${first}, which counts.`)];
    if (first)
      return this.reject(`the ID "${localId}" is already ${first}, which was imported. Give each record its own.`);

    if (entity) return this.entities?.deliver(entity) ?? [];
    const { institution } = this.order;
    const remarks = institution ? await this.takeToObject(institution, localId, record) : [];
    if (!record) return [...remarks, ...(await this.deprecate(entry, localId))];
    return institution
      ? remarks
      : this.reject('the record describes an object, and that needs an institution. Name one with --institution.');
  }

  private async deprecate(deletion: Entry, localId: string): Promise<Remark[]> {
    if (!this.entities || !hubsDeletedBy(deletion).includes('entity')) return [];
    return this.entities.absences.takeDeletion(localId);
  }

  /** @param record unless it has been deleted */
  private async takeToObject(institution: string, localId: string, record?: SourceRecord): Promise<Remark[]> {
    const id = objectIdOf(institution, localId);
    const object = (this.means.laterRuns ?? this.means.plugins) && (await this.means.vault.objects.load(id));
    const later = this.means.laterRuns?.about(localId, object, record && formatKeptIn(record, this.order));
    if (later) {
      if (record) this.count('unchanged');
      return [sparedFor(later, localId)];
    }
    if (record) return this.deliver(id, record, object);
    await this.deletions.withdrawWhole(id, localId);
    return [];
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
    const { institution = '', asked } = this.order;
    return {
      institution,
      localId,
      dataset: asked.dataset,
      core,
      record,
      source: sourceOf(source),
      kept,
      format: formatKeptIn(source, this.order),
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
