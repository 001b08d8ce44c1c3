import { isKnownTo, isPublic, readsEverything } from '#libs/access';
import {
  type Annotation,
  type HeritageObject,
  type JsonObject,
  lastRevisionOf,
  type ObjectName,
  type Proposal,
  type Ruling,
} from '#libs/vault';
import type { Kind, Status } from '#projections/review';
import type { Visitor } from '../http/authentication.js';
import { matchJson, type MatchJson } from '../objects/representations.js';

type Described = ObjectName & { readonly title: string };

export interface ItemJson {
  readonly id: string;
  readonly kind: Kind;
  readonly status: Status;
  /** To be sent back with a decision, which then holds only for what is shown here. */
  readonly revision: number;
  readonly arrivedAt: string;
  readonly object: Described;
  readonly annotation?: {
    readonly format: string;
    readonly agent: string;
    readonly body: JsonObject;
    /** For an edit: the version that was approved before it. */
    readonly approvedBody?: JsonObject;
  };
  readonly match?: MatchJson;
  /** A target that the viewer may not see has only its ID. */
  readonly link?: { readonly type: string; readonly target: Pick<Described, 'id'> & Partial<Described> };
  readonly definition?: string;
  readonly score?: number;
  /** Why it was proposed. */
  readonly reason?: string;
  readonly decision?: Ruling;
}

type Objects = (id: string) => Promise<HeritageObject | undefined>;

/** Nothing if the item has gone since the view listed it. */
export async function itemJson(
  name: { object: string; id: string },
  visitor: Visitor,
  objects: Objects,
): Promise<ItemJson | undefined> {
  const object = await objects(name.object);
  if (!object || object.withdrawn || !isKnownTo(visitor.viewer, object)) return undefined;
  const [annotation, proposal] = [object.annotations.get(name.id), object.proposals.get(name.id)];
  if (annotation) return annotation.redacted ? undefined : contributionJson(annotation, object);
  return proposal && proposalJson(proposal, object, visitor, objects);
}

function contributionJson(annotation: Annotation, object: HeritageObject): ItemJson {
  const { id, format, agent, body, pending, rejected, retracted, review } = annotation;
  const states = { retracted, rejected, pending };
  return {
    id,
    kind: 'annotation',
    status: (['retracted', 'rejected', 'pending'] as const).find((status) => states[status]) ?? 'accepted',
    revision: lastRevisionOf(annotation),
    arrivedAt: annotation.postedAt,
    object: described(object),
    annotation: { format, agent, body, approvedBody: pending ? review?.approved : undefined },
    decision: review?.ruling,
  };
}

async function proposalJson(
  { proposal: id, status, revision, proposedAt, match, link, definition, score, reason, ruling }: Proposal,
  object: HeritageObject,
  { viewer, registry }: Visitor,
  objects: Objects,
): Promise<ItemJson> {
  const target = link && (await objects(link.target));
  const isSeen = target && (isPublic(target) || readsEverything(viewer));
  return {
    id,
    kind: match ? 'match' : 'link',
    status,
    revision,
    arrivedAt: proposedAt,
    object: described(object),
    match: match && matchJson(match, registry.baseUrl),
    link: link && { type: link.type, target: isSeen ? described(target) : { id: link.target } },
    definition,
    score,
    reason,
    decision: ruling,
  };
}

function described({ id, institution, localId, core }: HeritageObject): Described {
  return { id, institution, localId, title: core.title?.[0]?.value ?? '' };
}
