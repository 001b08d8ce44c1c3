import { randomUUID } from 'node:crypto';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { knownTo, needsReview } from '#libs/access';
import { catalogueAt, catalogueOf } from '#libs/formats';
import { Turns, Vault } from '#libs/streams';
import {
  annotationOf,
  type AnnotationPost,
  existing,
  type Fact,
  isOpenTo,
  type JsonObject,
  keyedAnnotation,
  newAnnotation,
  objectAfter,
  type Origin,
  postAnnotation,
  type Registry,
  type RequestEvent,
} from '#libs/vault';
import { receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Document, Flag, FormatName, Text } from '../http/fields.js';
import { repeatOf, withKey } from '../http/idempotency.js';
import { refuseFaults, type Submission } from '../http/submission.js';
import { answerThatChangedNothing, noteThatNothingChanged } from '../objects/append-once.js';
import { checkIfMatch, type Conditions } from '../objects/if-match.js';
import { acceptBody } from './accept-body.js';
import { type AnnotationReceipt, annotationReceiptOf } from './annotation-receipt.js';
import { TermCheck } from './term-check.js';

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

type Posted = Written<AnnotationReceipt>;

export class PostAnnotation extends Command<Posted> {
  constructor(
    readonly caller: Caller,
    readonly objectId: string,
    readonly annotation: Submission<NewAnnotation>,
    readonly conditions: Conditions,
  ) {
    super();
  }
}

@CommandHandler(PostAnnotation)
export class PostAnnotationHandler implements ICommandHandler<PostAnnotation> {
  private readonly turns = new Turns();

  constructor(
    private readonly vault: Vault,
    private readonly terms: TermCheck,
  ) {}

  /** Posts to one object keep their order, also while one of them looks up its idempotency key. */
  execute(command: PostAnnotation): Promise<Posted> {
    return this.turns.take(command.objectId, () => this.post(command));
  }

  private async post({ caller, objectId, annotation, conditions }: PostAnnotation): Promise<Posted> {
    const { agent, registry } = caller;
    const { format, body, key, hold = false } = acceptBody(annotation, registry, annotation.draft);
    const origin = withKey(caller.origin, conditions.idempotencyKey, { format, body, key, hold });
    const { idempotencyKey = '' } = origin;
    const answered = await answerThatChangedNothing(this.vault, objectId, origin);
    if (answered) return this.answerAgain(answered, registry);

    const post = { annotation: randomUUID(), agent: agent.id, format, body, key };
    const strangers = await this.terms.faultsOf(registry, { format, body, hold }, async () =>
      key === undefined ? undefined : keyedAnnotation(knownTo(agent, await this.vault.objects.load(objectId)), post),
    );
    const isPlain = key === undefined && conditions.ifMatch === undefined && strangers.length === 0;
    const added = isPlain && (await this.addToOutline(caller, objectId, origin, post));
    if (added) return added;

    const outcome = await this.vault.objects.execute(objectId, origin, (state) => {
      const object = knownTo(agent, state);
      if (repeatOf(object.receipts.get(idempotencyKey), origin)) return [];
      checkIfMatch(object, conditions.ifMatch);
      refuseFaults(strangers);
      return postAnnotation(object, { needsReview: needsReview(agent, object), ...post });
    });

    const object = existing(outcome.state);
    const first = outcome.events.length === 0 ? object.receipts.get(idempotencyKey) : undefined;
    if (first?.type === 'AnnotationPosted' || first?.type === 'AnnotationRevised') {
      const receipt = { id: first.data.annotation, revision: first.revision, position: first.position, changed: true };
      return posted(first.type, annotationReceiptOf(receipt, objectId, first.data, catalogueAt(registry, first.time)));
    }

    const stored = keyedAnnotation(object, post) ?? annotationOf(object, post.annotation);
    if (outcome.events.length === 0) {
      await noteThatNothingChanged(this.vault, origin, {
        object: objectId,
        annotation: stored.id,
        revision: outcome.revision,
      });
    }
    const receipt = annotationReceiptOf(receiptOf(stored.id, outcome), objectId, stored, catalogueOf(registry));
    return posted(outcome.events[0]?.type, receipt);
  }

  /** Most posts need not know what the object holds. Gives nothing for one that does. */
  private async addToOutline(
    { agent, registry }: Caller,
    objectId: string,
    origin: Origin,
    post: Omit<AnnotationPost, 'needsReview'>,
  ): Promise<Posted | undefined> {
    const outcome = await this.vault.outlines.execute(objectId, origin, (outline) =>
      isOpenTo(outline, origin.idempotencyKey)
        ? [newAnnotation({ needsReview: needsReview(agent, outline), ...post })]
        : [],
    );
    const [event] = outcome.events;
    if (event?.type !== 'AnnotationPosted') return undefined;
    return posted(
      event.type,
      annotationReceiptOf(receiptOf(post.annotation, outcome), objectId, event.data, catalogueOf(registry)),
    );
  }

  private async answerAgain({ data, time }: Fact<RequestEvent>, registry: Registry): Promise<Posted> {
    const then = existing(objectAfter((await this.vault.objects.history(data.object)).slice(0, data.revision + 1)));
    const stored = annotationOf(then, data.annotation ?? '');
    const receipt = { id: stored.id, revision: then.revision, position: then.position, changed: false };
    return posted(undefined, annotationReceiptOf(receipt, data.object, stored, catalogueAt(registry, time)));
  }
}

function posted(eventType: string | undefined, receipt: AnnotationReceipt): Posted {
  if (eventType !== 'AnnotationPosted') return { effect: 'applied', receipt };
  return { effect: receipt.status === 'held' ? 'held' : 'created', receipt };
}
