import type { Catalogue } from '#libs/formats';
import type { Fact, ObjectEvent, VaultEvent, VaultEventType } from '#libs/vault';
import { type Sight, statusOf } from './visibility.js';

/** What a viewer may know of an event's data, or nothing if the event itself is not theirs to see. */
export function visibleDataOf(fact: Fact<ObjectEvent>, sight: Sight): object | undefined {
  if (sight.isInsider) return fact.data;
  switch (fact.type) {
    case 'ObjectWithdrawn':
      return {};
    case 'AnnotationPosted':
    case 'AnnotationRevised': {
      const { annotation, format } = fact.data;
      if (sight.seesWhole(annotation)) return fact.data;
      // The hashdiff stays out too: it would confirm a guess at a private value.
      const body = sight.bodyOf(annotation, fact.data);
      return body && { annotation, format, body };
    }
    case 'AnnotationRetracted':
      return sight.seesWhole(fact.data.annotation) ? fact.data : undefined;
    case 'ObjectRegistered':
    case 'CoreDescribed':
    case 'ObjectMoved':
    case 'ObjectReinstated':
      return fact.data;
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
