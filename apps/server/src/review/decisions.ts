import { Injectable } from '@nestjs/common';
import { isPublic, knownTo, mustDecide } from '#libs/access';
import { Vault } from '#libs/streams';
import { type HeritageObject, Refusal, refuseIfWithdrawn, review } from '#libs/vault';
import type { Status } from '#projections/review';
import type { Receipt } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { withKey } from '../http/idempotency.js';
import { LinkRules } from '../links/link-rules.js';
import { appendOnce } from '../objects/append-once.js';
import type { Conditions } from '../objects/if-match.js';
import { whyOutOfUse } from './terms.js';
import type { VerdictFields } from './verdict.js';

/** One decision, and what tells which version of the item the curator has read. */
export interface ItemDecision extends Conditions, Pick<VerdictFields, 'decision' | 'reason'> {
  readonly object: string;
  readonly id: string;
  readonly revision?: number;
  /** For an item that a filter found: the position of the list that the curator read, if they gave it. */
  readonly listed?: { readonly position?: string };
}

/** `id` is the item's. `revision` is that of its object. */
export interface DecisionReceipt extends Receipt {
  readonly object: string;
  readonly status: Status;
}

/** Makes one decision by the same rules, whether it came alone or among many. */
@Injectable()
export class Decisions {
  constructor(
    private readonly vault: Vault,
    private readonly linkRules: LinkRules,
  ) {}

  async make(caller: Caller, decision: ItemDecision): Promise<DecisionReceipt> {
    const object = knownTo(caller.agent, await this.vault.objects.load(decision.object));
    mustDecide(caller.agent, object, decision.id);
    const { match, link, status } = object.proposals.get(decision.id) ?? {};
    if (!status || status === 'accepted' || decision.decision === 'reject') return this.record(caller, decision);

    refuseIfWithdrawn(object);
    const whyNot = match && (await whyOutOfUse(this.vault, caller.registry, match));
    if (whyNot) throw new Refusal('wrong-state', `The term of this match ${whyNot}, so it cannot be accepted.`);
    if (!link) return this.record(caller, decision);

    const target = await this.vault.objects.glance(link.target);
    if (!target || !isPublic(target))
      throw new Refusal('wrong-state', 'The target of this link is no longer public, so it can only be rejected.');
    return this.linkRules.inTurn(object.id, link, async () => {
      await this.linkRules.refuseIfRing(object.id, link);
      return this.record(caller, decision, await this.linkRules.isLinkedBack(object.id, link));
    });
  }

  private async record(caller: Caller, given: ItemDecision, isLinkedBack?: boolean): Promise<DecisionReceipt> {
    const { object: objectId, id: item, decision, reason, ifMatch } = given;
    const accepts = decision === 'accept';
    const origin = withKey(caller.origin, given.idempotencyKey, { item, decision, reason, revision: given.revision });
    const { revision, position, changed } = await appendOnce(this.vault, { objectId, origin, ifMatch }, (object) =>
      review(object, { item, accepts, reason, isLinkedBack, seen: this.revisionSeen(object, given) }),
    );
    return { id: item, object: objectId, revision, position, changed, status: accepts ? 'accepted' : 'rejected' };
  }

  private revisionSeen(object: HeritageObject, given: ItemDecision): number | undefined {
    const { id, decision, revision, listed, ifMatch = '*' } = given;
    // An ETag that is not today's is refused before anything is written.
    if (!listed) return revision ?? (ifMatch.includes('*') ? undefined : object.revision);

    const item = object.annotations.get(id) ?? object.proposals.get(id);
    if (listed.position === undefined) {
      if (decision === 'reject' || !object.annotations.has(id)) return undefined;
      throw new Refusal('stale-revision', 'To approve contributions by a filter, send the position of their list.');
    }
    // No list had the items of an object while that was withdrawn.
    const { position } = listed;
    if ([item?.position, object.reinstatedPosition].some((own) => own && this.vault.log.compare(own, position) > 0))
      throw new Refusal('stale-revision', 'This came or changed after the list was read. Read it again.');
    return object.revision;
  }
}
