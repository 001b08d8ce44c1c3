import { randomUUID } from 'node:crypto';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { needsReview } from '#libs/access';
import { Vault } from '#libs/streams';
import { annotationOf, existing, type JsonObject, keyedAnnotation, postAnnotation } from '#libs/vault';
import { receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Document, Flag, FormatName, Text } from '../http/fields.js';
import type { Submission } from '../http/submission.js';
import { checkIfMatch } from '../objects/if-match.js';
import { acceptBody } from './accept-body.js';
import { type AnnotationReceipt, annotationReceiptOf } from './annotation-receipt.js';
import { earlierResult, registryAt, withKey } from './idempotency.js';

export class Revision {
  @Document({ example: { grade: 'fair', note: 'Varnish has yellowed.' } })
  body!: JsonObject;

  @Flag({
    optional: true,
    description: 'Store it as held if its format is unknown or does not accept it.',
    example: false,
  })
  hold?: boolean;
}

export class NewAnnotation extends Revision {
  @FormatName()
  format!: string;

  @Text({ optional: true, description: 'Posting again with this key revises the annotation.', example: 'survey-2025' })
  key?: string;
}

export class PostAnnotation extends Command<Written<AnnotationReceipt>> {
  constructor(
    readonly caller: Caller,
    readonly objectId: string,
    readonly annotation: Submission<NewAnnotation>,
    readonly conditions: { ifMatch?: string; idempotencyKey?: string },
  ) {
    super();
  }
}

@CommandHandler(PostAnnotation)
export class PostAnnotationHandler implements ICommandHandler<PostAnnotation> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, objectId, annotation, conditions }: PostAnnotation): Promise<Written<AnnotationReceipt>> {
    const { agent, registry } = caller;
    const { format, body, key, hold = false } = acceptBody(annotation, registry, annotation.draft);
    const origin = withKey(caller.origin, conditions.idempotencyKey, { format, body, key, hold });
    const post = { annotation: randomUUID(), agent: agent.id, format, body, key };

    const outcome = await this.vault.objects.execute(objectId, origin, (state) => {
      const object = existing(state);
      if (earlierResult(object, origin)) return [];
      checkIfMatch(object, conditions.ifMatch);
      return postAnnotation(object, { ...post, needsReview: needsReview(agent, object) });
    });

    const object = existing(outcome.state);
    const first = outcome.events.length === 0 ? earlierResult(object, origin) : undefined;
    if (first?.type === 'AnnotationPosted' || first?.type === 'AnnotationRevised') {
      const receipt = { id: first.data.annotation, revision: first.revision, position: first.position, changed: true };
      const formatsThen = registryAt(registry, first.position, this.vault.log);
      return written(first.type, annotationReceiptOf(receipt, objectId, first.data, formatsThen));
    }
    const stored = keyedAnnotation(object, post) ?? annotationOf(object, post.annotation);
    return written(
      outcome.events[0]?.type,
      annotationReceiptOf(receiptOf(stored.id, outcome), objectId, stored, registry),
    );
  }
}

function written(eventType: string | undefined, receipt: AnnotationReceipt): Written<AnnotationReceipt> {
  if (eventType !== 'AnnotationPosted') return { effect: 'applied', receipt };
  return { effect: receipt.status === 'held' ? 'held' : 'created', receipt };
}
