import { catalogueAt } from '#libs/formats';
import {
  Absence,
  type AnnotationVerdict,
  type AnnotationVersion,
  type EntityEvent,
  type Fact,
  isFileEvent,
  type Link,
  type Match,
  matchStandInOf,
  type ObjectEvent,
  type VaultEvent,
  type Verdict,
} from '#libs/vault';
import { readsEverything } from './permissions.js';
import type { Viewer } from './secrets.js';
import { type Sight, statusOf } from './visibility.js';
import { publicFileFactOf } from './visible-files.js';

type AnnotationChange = 'AnnotationPosted' | 'AnnotationRevised';
type LinkChange = 'LinkStated' | 'LinkEnded';
type Acceptance = 'AnnotationApproved' | 'ProposalAccepted';

/** The least that anyone who sees an event at all sees of it. */
export type VisibleEvent =
  | Exclude<ObjectEvent, { type: AnnotationChange | 'AnnotationRedacted' | LinkChange | Acceptance }>
  | { type: 'AnnotationApproved'; data: AnnotationVerdict & { body?: object } }
  | { type: 'ProposalAccepted'; data: Verdict & { match?: Match } }
  | { type: LinkChange; data: Pick<Link, 'type'> & Partial<Link> }
  | { type: AnnotationChange; data: Pick<AnnotationVersion, 'annotation' | 'format' | 'redacted'> & { body?: object } }
  | { type: 'AnnotationRedacted'; data: { annotation: string; format: string; reason?: string } };

/**
 * Those of an object's events that the viewer may see, each with what they may know of its data. They must be
 * all from its first, if `needsEarlierFacts` says so.
 */
export function visibleFactsOf(facts: readonly Fact<ObjectEvent>[], sight: Sight): Fact<VisibleEvent>[] {
  const versions = new Map<string, AnnotationVersion>();
  const unpublished = readsEverything(sight.viewer) ? undefined : unpublishedAmong(facts, sight);
  return facts.flatMap((fact) => {
    if (unpublished?.has(fact)) return [];
    const earlier = !isFileEvent(fact) && 'format' in fact.data ? versions.get(fact.data.annotation) : undefined;
    if (earlier && (fact.type === 'AnnotationApproved' || fact.type === 'AnnotationRejected'))
      versions.set(earlier.annotation, { ...earlier, pending: fact.type === 'AnnotationRejected' });
    if (fact.type === 'AnnotationPosted' || fact.type === 'AnnotationRevised')
      versions.set(fact.data.annotation, fact.data);
    return visibleFactOf(fact, sight, earlier) ?? [];
  });
}

/** These are judged by the version of the annotation that came before them. */
const LOOKING_BACK: readonly ObjectEvent['type'][] = [
  'AnnotationRevised',
  'AnnotationRetracted',
  'AnnotationApproved',
  'AnnotationRejected',
];

/** Whether these events of an object cannot be judged by themselves. */
export function needsEarlierFacts(facts: readonly Fact<ObjectEvent>[], sight: Sight): boolean {
  const looksBack = ({ type }: Fact<ObjectEvent>): boolean =>
    sight.isInsider ? type === 'AnnotationApproved' : LOOKING_BACK.includes(type);
  return sight.object.everHidden || facts.some(looksBack);
}

/** What was written while the object was out of the viewer's sight, except for the parts that it came back with. */
function unpublishedAmong(facts: readonly Fact<ObjectEvent>[], sight: Sight): Set<Fact<ObjectEvent>> {
  const [unpublished, absence] = [new Set<Fact<ObjectEvent>>(), new Absence()];
  const newestWhileAway = new Map<string, Fact<ObjectEvent>>();
  for (const fact of facts) {
    if (sight.saw(absence.after(fact))) {
      newestWhileAway.clear();
      continue;
    }
    if (fact.type === 'PreservationRecorded') unpublished.add(fact);
    const part = partWrittenBy(fact);
    const superseded = part && newestWhileAway.get(part);
    if (superseded) unpublished.add(superseded);
    if (part) newestWhileAway.set(part, fact);
  }
  return unpublished;
}

function partWrittenBy({ type, data }: ObjectEvent): string | undefined {
  if (type === 'AnnotationPosted' || type === 'AnnotationRevised') return data.annotation;
  return type === 'CoreDescribed' || type === 'ObjectMoved' ? type : undefined;
}

function visibleFactOf(
  fact: Fact<ObjectEvent>,
  sight: Sight,
  earlier?: AnnotationVersion,
): Fact<VisibleEvent> | undefined {
  if (isFileEvent(fact))
    return !sight.seesPast ? undefined : sight.isInsider ? fact : publicFileFactOf(fact, sight.object);
  const seesWhole =
    sight.seesPast && (sight.isInsider || ('format' in fact.data && sight.seesWhole(fact.data.annotation)));
  if (fact.type === 'AnnotationRedacted') {
    const { annotation, format, reason, published } = fact.data;
    const data = { annotation, format, reason: seesWhole && sight.isInsider ? reason : undefined };
    return seesWhole || published ? { ...fact, data } : undefined;
  }
  // Beyond which of their copies must go, those who may not see an object's past learn only that it has gone.
  if (!sight.seesPast)
    return fact.type === 'ObjectWithdrawn' || fact.type === 'ObjectRestricted' ? { ...fact, data: {} } : undefined;
  if (fact.type === 'AnnotationPosted' || fact.type === 'AnnotationRevised') {
    // The events may have been read just before the redaction, so it is the object that is asked.
    const { annotation, format } = fact.data;
    if (sight.object.annotations.get(annotation)?.redacted) {
      return seesWhole ? { ...fact, data: { annotation, format, redacted: true } } : undefined;
    }
  }
  if (fact.type === 'MatchProposed' && fact.data.annotation) {
    const isRedacted = sight.object.annotations.get(fact.data.annotation)?.redacted;
    if (isRedacted && seesWhole) return { ...fact, data: matchStandInOf(fact.data.annotation) };
  }
  // An acceptance is the public's first sight of what was accepted, so it tells everyone what that is.
  if (fact.type === 'AnnotationApproved') {
    const { annotation, format } = fact.data;
    const isRedacted = sight.object.annotations.get(annotation)?.redacted;
    const body = earlier && !isRedacted ? sight.bodyOf(annotation, { ...earlier, pending: false }) : undefined;
    if (seesWhole) return { ...fact, data: { ...fact.data, body } };
    return body && { ...fact, data: { annotation, format, body } };
  }
  if (fact.type === 'ProposalAccepted') {
    const { proposal } = fact.data;
    const match = seesWhole ? sight.object.proposals.get(proposal)?.match : sight.publicMatch(proposal);
    if (seesWhole) return { ...fact, data: { ...fact.data, match } };
    return match && { ...fact, data: { proposal, match } };
  }
  if (seesWhole) return fact;
  const wasActive = (version?: AnnotationVersion): boolean =>
    !!version && statusOf(version, catalogueAt(sight.registry, fact.time)) === 'active';

  switch (fact.type) {
    case 'ObjectWithdrawn':
    case 'ObjectRestricted':
    case 'RestrictionLifted':
      return { ...fact, data: {} };
    case 'CoreDescribed':
      return { ...fact, data: { ...fact.data, deliveredAs: undefined } };
    case 'AnnotationPosted':
    case 'AnnotationRevised': {
      // The hashdiff stays out: it would confirm a guess at a private value.
      const { annotation, format } = fact.data;
      const body = sight.bodyOf(annotation, fact.data);
      // Whoever may have copied an annotation is told, by a revision without a body, that it has gone.
      const isShown = body ?? (wasActive(earlier) && !wasActive(fact.data));
      return isShown ? { ...fact, data: { annotation, format, body } } : undefined;
    }
    case 'AnnotationRetracted':
      return wasActive(earlier) ? fact : undefined;
    case 'LinkStated':
    case 'LinkEnded':
      // A link is public only while its other end is, which the list of links sees to.
      return { ...fact, data: { type: fact.data.type } };
    case 'AnnotationRejected': {
      const { annotation, format } = fact.data;
      return wasActive(earlier) ? { ...fact, data: { annotation, format } } : undefined;
    }
    case 'ProposalRejected': {
      // That a link has gone is told by its own event.
      const { proposal, wasAccepted } = fact.data;
      return wasAccepted && sight.object.proposals.get(proposal)?.match ? { ...fact, data: { proposal } } : undefined;
    }
    case 'MatchProposed':
    case 'LinkProposed':
    case 'ProposalLapsed':
    case 'PluginAnswered':
    case 'DeliveryUndone':
      return undefined;
    case 'ObjectRegistered':
    case 'ObjectMoved':
    case 'ObjectReinstated':
    case 'PreservationRecorded':
      return fact;
  }
}

/** For an event outside any object or entity. Nobody sees the hash of a key. */
export function visibleDataOf(
  event: Exclude<VaultEvent, ObjectEvent | EntityEvent>,
  viewer: Viewer,
): object | undefined {
  switch (event.type) {
    case 'VaultCreated':
    case 'BaseUrlSet':
    case 'InstitutionRegistered':
    case 'DatasetAdded':
    case 'FormatRegistered':
    case 'FormatDeactivated':
    case 'FormatReactivated':
    case 'FormatNoted':
    case 'SchemeVersioned':
    case 'SchemeDeactivated':
    case 'SchemeReactivated':
    case 'NamingRulesChosen':
      return event.data;
    case 'KeyIssued':
      return readsEverything(viewer) ? { ...event.data, secretHash: undefined } : undefined;
    case 'RequestAnswered':
      return undefined;
    case 'AgentRegistered':
    case 'AgentNamed':
    case 'AgentNameRedacted':
    case 'AgentReassigned':
    case 'KeyRevoked':
    case 'CertificateRegistered':
    case 'CertificateRevoked':
    case 'ImportWindowOpened':
    case 'ImportWindowClosed':
    case 'DepositOpened':
    case 'DepositPartReceived':
    case 'DepositSubmitted':
    case 'DepositHeld':
    case 'DepositReleased':
    case 'DepositEnded':
    case 'FixityRoundBegan':
    case 'FixityRoundEnded':
    case 'ImportStarted':
    case 'ImportTakenUp':
    case 'RecordsRefused':
    case 'ImportFinished':
    case 'ImportUndone':
    case 'MappingSaved':
    case 'SourceDefined':
    case 'SourceRemoved':
    case 'SchemeDefined':
    case 'EnrichmentDefined':
    case 'EnrichmentRemoved':
    case 'AggregationDefined':
    case 'AggregationRemoved':
    case 'HarvestBegan':
    case 'HarvestEnded':
    case 'OriginalRedacted':
      return readsEverything(viewer) ? event.data : undefined;
  }
}
