import { List, Map } from 'immutable';
import type { Core } from '../core.js';
import { type Fact, type Provenance, provenanceOf } from '../fact.js';
import { isFileEvent } from '../file/events.js';
import { type Files, filesAfter, NO_FILES } from '../file/state.js';
import type { JsonObject } from '../json.js';
import { type Link, linksAfter } from '../link.js';
import { type KeptFrom, type ObjectEvent, objectIdIn } from './events.js';
import { type Proposals, proposalsAfter } from './proposals.js';
import { type Review, reviewAfterVerdict, reviewAfterVersion } from './review-state.js';
import { NO_SUPPLY, type Supply, supplyAfter } from './supply.js';

export interface Annotation {
  readonly id: string;
  readonly format: string;
  readonly body: JsonObject;
  readonly hashDiff: string;
  readonly agent: string;
  readonly key?: string;
  readonly kept?: KeptFrom;
  /** The hashdiff of the source of the last version that an import delivered. */
  readonly lastImported?: string;
  readonly plugin?: string;
  readonly file?: string;
  /** Whether its newest version lacks the approval that it needs. So a rejected one is pending too. */
  readonly pending: boolean;
  readonly rejected: boolean;
  /** Present if it is a contribution: one that has needed review. */
  readonly review?: Review;
  readonly retracted: boolean;
  /** Then no state holds its content, not even an earlier one. */
  readonly redacted: boolean;
  readonly postedRevision: number;
  readonly laterRevisions: List<number>;
  /** The revisions of the matches that have quoted it. */
  readonly quotedAt: List<number>;
  /** That of its newest version. */
  readonly position: string;
  readonly postedAt: string;
  readonly changedAt: string;
  /** That of its newest version. */
  readonly provenance: Provenance;
}

/** The maps share structure between revisions, so one more event costs the same however large the object is. */
export interface HeritageObject {
  readonly id: string;
  readonly institution: string;
  readonly localId: string;
  readonly dataset: string;
  readonly revision: number;
  readonly position: string;
  readonly registeredAt: string;
  readonly changedAt: string;
  /** When its core or its dataset last changed, or it was reinstated. */
  readonly describedAt: string;
  readonly withdrawn: boolean;
  /** While it stands, the object exists only for its institution, archivists and admins. */
  readonly restriction?: { readonly reason?: string; readonly since: string };
  /** Whether it has ever been withdrawn or restricted. */
  readonly everHidden: boolean;
  /** That of its last reinstatement. */
  readonly reinstatedPosition?: string;
  readonly core: Core;
  readonly coreHashDiff?: string;
  readonly coreProvenance: Provenance;
  readonly annotations: Map<string, Annotation>;
  /** The ID of the annotation that last filled each slot. */
  readonly slots: Map<string, string>;
  readonly links: Map<string, Link>;
  /** That of the last change to its links. */
  readonly linksProvenance?: Provenance;
  readonly proposals: Proposals;
  readonly files: Files;
  readonly supply: Supply;
  /** The event that each idempotency key led to. */
  readonly receipts: Map<string, Fact<ObjectEvent>>;
}

/** What never changes about an object. */
export type ObjectName = Pick<HeritageObject, 'id' | 'institution' | 'localId'>;

/**
 * A slot holds one annotation at a time, in one format: an agent's under a key, the kept record, a plug-in's answer, or
 * what is embedded in a file.
 */
export const slotOf = {
  key: (agent: string, format: string, key: string): string => `${format} ${agent} ${key}`,
  keptRecord: (format: string): string => format,
  answer: (plugin: string, format: string): string => `${format} ${plugin}`,
  file: (name: string): string => `/${name}`,
};

export function evolveObject(object: HeritageObject | undefined, fact: Fact<ObjectEvent>): HeritageObject {
  const before = object ?? register(fact);
  return {
    ...before,
    ...changesOf(before, fact),
    supply: supplyAfter(before.supply, fact),
    revision: fact.revision,
    position: fact.position,
    changedAt: fact.time,
    receipts: fact.idempotencyKey ? before.receipts.set(fact.idempotencyKey, fact) : before.receipts,
  };
}

export function objectAfter(facts: readonly Fact<ObjectEvent>[]): HeritageObject | undefined {
  return facts.reduce<HeritageObject | undefined>(evolveObject, undefined);
}

function register(fact: Fact<ObjectEvent>): HeritageObject {
  const id = objectIdIn(fact.stream);
  if (!id || fact.type !== 'ObjectRegistered')
    throw new Error(`${fact.stream} does not begin with an object's registration.`);
  return {
    id,
    institution: fact.data.institution,
    localId: fact.data.localId,
    dataset: fact.data.dataset,
    revision: fact.revision,
    position: fact.position,
    registeredAt: fact.time,
    changedAt: fact.time,
    describedAt: fact.time,
    withdrawn: false,
    everHidden: false,
    core: {},
    coreProvenance: provenanceOf(fact),
    annotations: Map(),
    slots: Map(),
    links: Map(),
    proposals: Map(),
    files: NO_FILES,
    supply: NO_SUPPLY,
    receipts: Map(),
  };
}

function changesOf(object: HeritageObject, fact: Fact<ObjectEvent>): Partial<HeritageObject> {
  if (isFileEvent(fact)) return { files: filesAfter(object.files, fact) };
  switch (fact.type) {
    case 'ObjectRegistered':
    case 'ObjectMoved':
      return { dataset: fact.data.dataset, describedAt: fact.time };
    case 'CoreDescribed':
      return {
        core: fact.data.core,
        coreHashDiff: fact.data.hashDiff,
        coreProvenance: provenanceOf(fact),
        describedAt: fact.time,
      };
    case 'ObjectWithdrawn':
      return { withdrawn: true, everHidden: true };
    case 'ObjectRestricted':
      return { restriction: { ...fact.data, since: object.restriction?.since ?? fact.time }, everHidden: true };
    case 'RestrictionLifted':
      return { restriction: undefined, describedAt: fact.time };
    case 'ObjectReinstated':
      return { withdrawn: false, describedAt: fact.time, reinstatedPosition: fact.position };
    case 'AnnotationPosted':
      return withPosted(object, fact);
    case 'AnnotationRevised': {
      const { annotation, body, hashDiff, pending, deliveredCore, deliveredSource } = fact.data;
      const annotations = amend(object, annotation, ({ laterRevisions, lastImported, review }) => ({
        lastImported: deliveredCore ? (deliveredSource ?? hashDiff) : lastImported,
        body,
        hashDiff,
        pending,
        rejected: false,
        review: reviewAfterVersion(review, fact.data),
        position: fact.position,
        changedAt: fact.time,
        provenance: provenanceOf(fact),
        laterRevisions: laterRevisions.push(fact.revision),
      }));
      return { annotations };
    }
    case 'AnnotationRetracted':
      return { annotations: amend(object, fact.data.annotation, () => ({ retracted: true, changedAt: fact.time })) };
    case 'AnnotationRedacted':
      return {
        annotations: amend(object, fact.data.annotation, ({ review }) => ({
          redacted: true,
          body: {},
          review: review && { ...review, approved: undefined },
          changedAt: fact.time,
        })),
      };
    case 'AnnotationApproved':
    case 'AnnotationRejected': {
      const rejected = fact.type === 'AnnotationRejected';
      const annotations = amend(object, fact.data.annotation, (annotation) => ({
        pending: rejected,
        rejected,
        review: reviewAfterVerdict(annotation, fact),
        changedAt: fact.time,
      }));
      return { annotations };
    }
    case 'LinkStated':
    case 'LinkEnded':
      return { links: linksAfter(object, fact), linksProvenance: provenanceOf(fact) };
    case 'MatchProposed':
      return { proposals: proposalsAfter(object.proposals, fact), annotations: withQuotation(object, fact) };
    case 'LinkProposed':
    case 'ProposalAccepted':
    case 'ProposalRejected':
    case 'ProposalLapsed':
      return { proposals: proposalsAfter(object.proposals, fact) };
    case 'PreservationRecorded':
    case 'PluginAnswered':
    case 'DeliveryUndone':
      return {};
  }
}

function withPosted(
  object: HeritageObject,
  { data, agent, time, revision, position, importRun }: Fact<Extract<ObjectEvent, { type: 'AnnotationPosted' }>>,
): Pick<HeritageObject, 'annotations' | 'slots'> {
  const { annotation: id, format, body, hashDiff, key, kept, plugin, file, pending, redacted = false } = data;
  const annotation = {
    id,
    format,
    body,
    hashDiff,
    agent,
    key,
    kept,
    plugin,
    file,
    pending,
    redacted,
    rejected: false,
    retracted: false,
    lastImported: data.deliveredCore && (data.deliveredSource ?? hashDiff),
    postedRevision: revision,
    laterRevisions: List<number>(),
    quotedAt: List<number>(),
    review: reviewAfterVersion(undefined, data),
    position,
    provenance: { agent, time, importRun },
    postedAt: time,
    changedAt: time,
  };

  let slots = object.slots;
  if (kept) slots = slots.set(slotOf.keptRecord(format), id);
  if (plugin) slots = slots.set(slotOf.answer(plugin, format), id);
  if (file) slots = slots.set(slotOf.file(file), id);
  if (key !== undefined) slots = slots.set(slotOf.key(agent, format, key), id);
  return { annotations: object.annotations.set(id, annotation), slots };
}

function withQuotation(
  { annotations }: HeritageObject,
  { data, revision }: Fact<{ data: { annotation?: string } }>,
): HeritageObject['annotations'] {
  const quoted = annotations.get(data.annotation ?? '');
  return quoted ? annotations.set(quoted.id, { ...quoted, quotedAt: quoted.quotedAt.push(revision) }) : annotations;
}

function amend(
  object: HeritageObject,
  id: string,
  change: (annotation: Annotation) => Partial<Annotation>,
): HeritageObject['annotations'] {
  const annotation = object.annotations.get(id);
  if (!annotation) throw new Error(`Object ${object.id} changes annotation ${id}, which was never posted.`);
  return object.annotations.set(id, { ...annotation, ...change(annotation) });
}

function stands({ retracted, redacted }: Annotation): boolean {
  return !retracted && !redacted;
}

/** The annotation that fills a slot, unless it has been retracted or redacted. */
export function annotationIn(object: HeritageObject, slot: string): Annotation | undefined {
  const annotation = object.annotations.get(object.slots.get(slot) ?? '');
  return annotation && stands(annotation) ? annotation : undefined;
}

/** All but the retracted and the redacted, oldest first. */
export function standingAnnotations(object: HeritageObject): Annotation[] {
  return [...object.annotations.values()].filter(stands).sort((a, b) => a.postedRevision - b.postedRevision);
}
