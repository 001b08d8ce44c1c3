import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { knownTo, mustControl, needsReview } from '#libs/access';
import { catalogueOf } from '#libs/formats';
import { Vault } from '#libs/streams';
import { annotationOf, existing, type Fault, refuseIfRedacted, retractAnnotation, reviseAnnotation } from '#libs/vault';
import { receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { refuseFaults, type Submission } from '../http/submission.js';
import { checkIfAnnotationMatches, checkIfMatch } from '../objects/if-match.js';
import { acceptBody } from './accept-body.js';
import { type AnnotationReceipt, annotationReceiptOf } from './annotation-receipt.js';
import type { Revision } from './post-annotation.js';
import { TermCheck } from './term-check.js';

export class ChangeAnnotation extends Command<AnnotationReceipt> {
  constructor(
    readonly caller: Caller,
    readonly target: { objectId: string; annotation: string },
    readonly change: Submission<Revision> | 'retract',
    /** The ETags that the object and the annotation must have. */
    readonly ifMatch: { object?: string; annotation?: string },
  ) {
    super();
  }
}

@CommandHandler(ChangeAnnotation)
export class ChangeAnnotationHandler implements ICommandHandler<ChangeAnnotation> {
  constructor(
    private readonly vault: Vault,
    private readonly terms: TermCheck,
  ) {}

  async execute({
    caller,
    target: { objectId, annotation },
    change,
    ifMatch,
  }: ChangeAnnotation): Promise<AnnotationReceipt> {
    const { agent, registry } = caller;
    const strangers = change === 'retract' ? [] : await this.strangersIn(change.draft, caller, objectId, annotation);
    const outcome = await this.vault.objects.execute(objectId, caller.origin, (state) => {
      const object = knownTo(agent, state);
      const current = annotationOf(object, annotation);
      mustControl(agent, object, current);
      checkIfMatch(object, ifMatch.object);
      checkIfAnnotationMatches(current, ifMatch.annotation);
      if (change === 'retract') return retractAnnotation(object, { annotation });

      refuseIfRedacted(current);
      const { body } = acceptBody(change, registry, current);
      refuseFaults(strangers);
      return reviseAnnotation(object, { annotation, body, needsReview: needsReview(agent, object) });
    });
    const stored = annotationOf(existing(outcome.state), annotation);
    return annotationReceiptOf(receiptOf(annotation, outcome), objectId, stored, catalogueOf(registry));
  }

  private async strangersIn(
    { body, hold }: Partial<Revision>,
    { agent, registry }: Caller,
    objectId: string,
    id: string,
  ): Promise<Fault[]> {
    const object = knownTo(agent, await this.vault.objects.load(objectId));
    const current = annotationOf(object, id);
    mustControl(agent, object, current);
    const { format, kept } = current;
    return this.terms.faultsOf(registry, { format, kept, body, hold }, () => Promise.resolve(current));
  }
}
