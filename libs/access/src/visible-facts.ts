import type { Catalogue } from '#libs/formats';
import {
  annotationOf,
  type ImportEvent,
  type RegistryEvent,
  type AnnotationVersion,
  type Fact,
  type ObjectEvent,
  type VaultEvent,
  type VaultEventType,
} from '#libs/vault';
import { readsEverything } from './permissions.js';
import type { Viewer } from './secrets.js';
import { type Sight, statusOf } from './visibility.js';

type AnnotationChange = 'AnnotationPosted' | 'AnnotationRevised';

/** The least that anyone who sees an event at all sees of it. */
export type VisibleEvent =
  | Exclude<ObjectEvent, { type: AnnotationChange }>
  | { type: AnnotationChange; data: Pick<AnnotationVersion, 'annotation' | 'format' | 'body'> };

/** An event with what the viewer may know of its data, or nothing if the event itself is not theirs to see. */
export function visibleFactOf(fact: Fact<ObjectEvent>, sight: Sight): Fact<VisibleEvent> | undefined {
  // Of a withdrawn object, those who may not see its past learn only that it has gone.
  if (!sight.seesPast) return fact.type === 'ObjectWithdrawn' ? { ...fact, data: {} } : undefined;
  if (sight.isInsider) return fact;
  switch (fact.type) {
    case 'ObjectWithdrawn':
      return { ...fact, data: {} };
    case 'AnnotationPosted':
    case 'AnnotationRevised': {
      const { annotation, format } = fact.data;
      if (sight.seesWhole(annotation)) return fact;
      // The hashdiff stays out too: it would confirm a guess at a private value.
      const body = sight.bodyOf(annotation, fact.data);
      return body && { ...fact, data: { annotation, format, body } };
    }
    case 'AnnotationRetracted': {
      // Whoever may have copied an annotation is told that it has gone.
      const annotation = annotationOf(sight.object, fact.data.annotation);
      const wasPublic = statusOf({ ...annotation, retracted: false }, sight.catalogue) === 'active';
      return wasPublic || sight.seesWhole(annotation.id) ? fact : undefined;
    }
    case 'ObjectRegistered':
    case 'CoreDescribed':
    case 'ObjectMoved':
    case 'ObjectReinstated':
      return fact;
  }
}

/** The only types for which `hidesSomething` can hold. */
export const HIDING_TYPES: readonly VaultEventType[] = [
  'ObjectWithdrawn',
  'AnnotationRetracted',
  'AnnotationRevised',
  'FormatRegistered',
];

/** Whether a view that has not yet seen this event may show what is no longer public. */
export function hidesSomething(fact: Fact<VaultEvent>, catalogue: Catalogue): boolean {
  switch (fact.type) {
    case 'ObjectWithdrawn':
    case 'AnnotationRetracted':
      return true;
    case 'AnnotationRevised':
      return catalogue.has(fact.data.format) && statusOf(fact.data, catalogue) !== 'active';
    case 'FormatRegistered':
      return catalogue.get(fact.data.name)?.narrowsAt(fact.data.version) ?? false;
    default:
      return false;
  }
}

/** For an event outside any object. Nobody sees the hash of a key. */
export function visibleDataOf(event: RegistryEvent | ImportEvent, viewer: Viewer): object | undefined {
  switch (event.type) {
    case 'VaultCreated':
    case 'BaseUrlSet':
    case 'InstitutionRegistered':
    case 'DatasetAdded':
    case 'FormatRegistered':
      return event.data;
    case 'KeyIssued':
      return readsEverything(viewer) ? { key: event.data.key, agent: event.data.agent } : undefined;
    case 'AgentRegistered':
    case 'KeyRevoked':
    case 'ImportStarted':
    case 'ImportFinished':
      return readsEverything(viewer) ? event.data : undefined;
  }
}
