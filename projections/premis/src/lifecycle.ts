import type { VisibleEvent } from '#libs/access';
import type { Fact } from '#libs/vault';
import { type EventType, type EventTypeCode, eventTypeOf } from './event-types.js';

export interface LifecycleEvent {
  /** That of the event in the log, so it outlasts a replay. */
  readonly id: string;
  readonly type: EventType;
  readonly dateTime: string;
  readonly outcome: 'success';
  readonly detail: string;
  readonly object: string;
  readonly institution: string;
  readonly revision: number;
  readonly agent: string;
  readonly software: string;
}

export function lifecycleEventOf(
  fact: Fact<VisibleEvent>,
  object: { id: string; institution: string },
): LifecycleEvent {
  const [code, what] = accountOf(fact);
  return {
    id: fact.id,
    type: eventTypeOf(code),
    dateTime: fact.time,
    outcome: 'success',
    detail: fact.importRun ? `${what} (import ${fact.importRun})` : what,
    object: object.id,
    institution: object.institution,
    revision: fact.revision,
    agent: fact.agent,
    software: fact.software,
  };
}

function accountOf(fact: Fact<VisibleEvent>): [EventTypeCode, string] {
  switch (fact.type) {
    case 'ObjectRegistered':
      return [fact.importRun ? 'ing' : 'cre', `Registered by ${fact.data.institution} as ${fact.data.localId}`];
    case 'CoreDescribed':
      return ['mem', `Core description recorded, with ${Object.keys(fact.data.core).join(', ') || 'no fields'}`];
    case 'ObjectMoved':
      return ['mem', `Moved to the dataset ${fact.data.dataset}`];
    case 'ObjectWithdrawn':
      return ['dea', fact.data.reason ? `Withdrawn: ${fact.data.reason}` : 'Withdrawn'];
    case 'ObjectReinstated':
      return ['acc', 'Reinstated after a withdrawal'];
    case 'AnnotationPosted':
      return ['mem', `Annotation ${fact.data.annotation} posted in the format ${fact.data.format}`];
    case 'AnnotationRevised':
      return ['mem', `Annotation ${fact.data.annotation} in the format ${fact.data.format} revised`];
    case 'AnnotationRetracted':
      return ['mem', `Annotation ${fact.data.annotation} in the format ${fact.data.format} retracted`];
  }
}
