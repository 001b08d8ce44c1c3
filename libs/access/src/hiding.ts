import type { Catalogue } from '#libs/formats';
import { type Fact, FORMAT_CHANGES, type VaultEvent, type VaultEventType } from '#libs/vault';
import { statusOf } from './visibility.js';

/** The only types for which `hidesSomething` can hold. */
export const HIDING_TYPES: readonly VaultEventType[] = [
  'ObjectWithdrawn',
  'ObjectRestricted',
  'FileRemoved',
  'AnnotationRetracted',
  'AnnotationRevised',
  'AnnotationRedacted',
  'AnnotationRejected',
  'ProposalRejected',
  'EntityDescribed',
  ...FORMAT_CHANGES,
];

/** Whether a view that has not yet seen this event may show what is no longer public. */
export function hidesSomething(fact: Fact<VaultEvent>, catalogue: Catalogue): boolean {
  switch (fact.type) {
    case 'ObjectWithdrawn':
    case 'ObjectRestricted':
    case 'FileRemoved':
    case 'AnnotationRetracted':
    case 'AnnotationRedacted':
    case 'FormatDeactivated':
    case 'FormatReactivated':
      return true;
    case 'AnnotationRevised':
      return catalogue.has(fact.data.format) && statusOf(fact.data, catalogue) !== 'active';
    case 'AnnotationRejected':
      return !!fact.data.wasApproved;
    case 'ProposalRejected':
      return !!fact.data.wasAccepted;
    case 'EntityDescribed':
      return !!fact.data.hidesNotes;
    case 'FormatRegistered':
      return catalogue.get(fact.data.name)?.narrowsAt(fact.data.version) ?? false;
    default:
      return false;
  }
}
