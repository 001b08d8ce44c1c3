import { covers, STANDING_CHANGES, type VaultEventType } from '#libs/vault';
import type { Watch } from './task.js';

/**
 * What may change an object's public values, or what can be proposed for it. A lapse is among them because one
 * definition's proposal may have stood in the way of another's.
 */
const CHANGES: readonly VaultEventType[] = [
  'CoreDescribed',
  ...STANDING_CHANGES,
  'ProposalAccepted',
  'ProposalRejected',
  'ProposalLapsed',
];
const ANNOTATION_CHANGES: readonly VaultEventType[] = [
  'AnnotationPosted',
  'AnnotationRevised',
  'AnnotationRetracted',
  'AnnotationRedacted',
  'AnnotationApproved',
  'AnnotationRejected',
];

export const objectsOf = (institution?: string): Watch => ({
  types: ['ObjectRegistered'],
  concerns: (fact) => fact.type === 'ObjectRegistered' && covers({ institution }, fact.data.institution),
});

export const carriersOf = (formats: readonly string[]): Watch => ({
  types: ['AnnotationPosted'],
  concerns: (fact) => fact.type === 'AnnotationPosted' && formats.includes(fact.data.format),
});

export const changesTo = (formats: readonly string[], further: readonly VaultEventType[] = []): Watch => ({
  types: [...CHANGES, ...(formats.length > 0 ? ANNOTATION_CHANGES : []), ...further],
  concerns: ({ data }) => !('annotation' in data && 'format' in data) || formats.includes(data.format),
});
