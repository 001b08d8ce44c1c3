import type { Core } from '../core.js';
import { hashDiffOf, type Json, type JsonObject } from '../json.js';
import { describeCore, type Placement, placeObject, reinstateObject } from './describe.js';
import { type Link, linkKeyOf, relink } from '../link.js';
import type { PreservationAct } from '../preservation.js';
import type { KeptFrom, ObjectEvent } from './events.js';
import { type Answer, recordAnswers } from './plugin-answers.js';
import { annotationIn, type HeritageObject, slotOf } from './state.js';
import { actKeyOf, NO_SUPPLY } from './supply.js';

export interface RecordDelivery extends Placement {
  readonly core: Core;
  readonly record: JsonObject;
  /** The part of the record that is the source's own, if a reader has derived the rest from it. */
  readonly source?: Json;
  readonly format: string;
  readonly kept: KeptFrom;
  /** The ID that the kept record gets, if the object has none in this format. */
  readonly annotation: string;
  readonly links?: readonly Link[];
  readonly answers?: readonly Answer[];
  /** Whether the record tells only of what was done to the object, which is no reason to describe or publish it anew. */
  readonly isHistoryOnly?: boolean;
}

/**
 * An import compares with its source's last delivery rather than with the object. So an unchanged record undoes
 * neither a curator's edit nor a withdrawal, and a change outside the core columns leaves an edited core alone.
 * That a reader has learnt to read more from the same source revises the kept record, but brings back nothing.
 */
export function deliverRecord(object: HeritageObject | undefined, delivery: RecordDelivery): ObjectEvent[] {
  const supply = object?.supply ?? NO_SUPPLY;
  const last = supply.deliveries.get(delivery.format);
  const isAsNew = !object || (supply.withdrewIt && supply.deliveries.isEmpty());
  // A delivery that maps no column says nothing about the core, so what the source said before stands.
  const speaksOfCore = isAsNew || (Object.keys(delivery.core).length > 0 && !delivery.isHistoryOnly);
  const sent = {
    core: (!speaksOfCore && last?.core) || hashDiffOf(delivery.core),
    record: hashDiffOf(delivery.record),
    source: delivery.source === undefined ? undefined : hashDiffOf([delivery.source]),
  };
  const sentSource = sent.source ?? sent.record;
  const recordChanged = sent.record !== last?.record && !supply.redactedRecords.has(sentSource);
  const sourceChanged = recordChanged && sentSource !== (last?.source ?? last?.record);
  const coreChanged = speaksOfCore && sent.core !== last?.core;
  const dataset = delivery.dataset === supply.dataset ? undefined : delivery.dataset;

  const events = placeObject(object, { ...delivery, dataset });
  if (coreChanged)
    events.push(...describeCore(object, { core: delivery.core, hashDiff: sent.core, deliveredAs: delivery.format }));
  if (recordChanged) events.push(keepRecord(object, delivery, sent));
  events.push(...deliverLinks(object, delivery), ...recordAnswers(object, delivery.answers ?? []));
  const isBack = sourceChanged || (supply.deletedBy && supply.withdrewIt);
  return isBack && (isAsNew || !delivery.isHistoryOnly) ? [...events, ...reinstateObject(object)] : events;
}

/** A deletion that the source has told of before decides nothing, so it does not undo a curator's reinstatement. */
export function deliverDeletion(object: HeritageObject | undefined): ObjectEvent[] {
  if (!object || object.withdrawn || object.supply.deletedBy) return [];
  return [{ type: 'ObjectWithdrawn', data: { reason: 'Deleted at its source', atSource: true } }];
}

/** Each joins the history once, however many files tell of it. */
export function deliverActs(object: HeritageObject | undefined, acts: readonly PreservationAct[]): ObjectEvent[] {
  const untold = new Map(acts.map((act) => [actKeyOf(act), act]));
  return [...untold].flatMap(([key, data]) =>
    object?.supply.acts.has(key) ? [] : { type: 'PreservationRecorded', data },
  );
}

/** The links of a delivery take the place of those of the last one in its format. What a person has decided stays. */
function deliverLinks(object: HeritageObject | undefined, { links = [], format }: RecordDelivery): ObjectEvent[] {
  const others = [...(object?.links.values() ?? [])].filter(({ deliveredAs }) => deliveredAs !== format);
  const delivered = links.filter((link) => !object?.supply.linksByHand.has(linkKeyOf(link)));
  return relink(object, [...others, ...delivered.map((link) => ({ ...link, deliveredAs: format }))]);
}

function keepRecord(
  object: HeritageObject | undefined,
  { annotation, format, record, kept }: RecordDelivery,
  sent: { core: string; record: string; source?: string },
): ObjectEvent {
  const earlier = object && annotationIn(object, slotOf.keptRecord(format));
  return {
    type: earlier ? 'AnnotationRevised' : 'AnnotationPosted',
    data: {
      annotation: earlier?.id ?? annotation,
      format,
      body: record,
      hashDiff: sent.record,
      pending: false,
      kept,
      deliveredCore: sent.core,
      deliveredSource: sent.source,
    },
  };
}
