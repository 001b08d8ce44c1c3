import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { visibleDataOf, visibleFactOf } from '#libs/access';
import type { Paging } from '#libs/paging';
import { Vault } from '#libs/streams';
import { type Fact, isObjectFact, objectIdIn, Refusal, type VaultEvent } from '#libs/vault';
import type { Visitor } from '../http/authentication.js';
import { eventJson, type EventJson, sightOf } from '../objects/representations.js';

export interface FeedPage {
  readonly items: EventJson[];
  readonly next: string;
}

export class ReadFeed extends Query<FeedPage> {
  constructor(
    readonly visitor: Visitor,
    readonly paging: Paging,
  ) {
    super();
  }
}

/** Bounds the work of one request when the visitor may see little. The end is reached when `next` stays the same. */
const MOST_EVENTS_PASSED = 10_000;

@QueryHandler(ReadFeed)
export class ReadFeedHandler implements IQueryHandler<ReadFeed> {
  constructor(private readonly vault: Vault) {}

  async execute({ visitor, paging: { cursor = this.vault.log.start, limit } }: ReadFeed): Promise<FeedPage> {
    if (!this.vault.log.isPosition(cursor)) throw new Refusal('invalid-parameter', 'cursor must be a position.');
    const items: EventJson[] = [];
    let next = cursor;
    for (let passed = 0; items.length < limit && passed < MOST_EVENTS_PASSED;) {
      const facts = await this.vault.facts({ after: next }, Math.max(limit, 100));
      if (facts.length === 0) break;
      const seen = await Promise.all(facts.map((fact) => this.asSeenBy(visitor, fact)));
      for (const [index, { position }] of facts.entries()) {
        const event = seen[index];
        next = position;
        if (event && items.push(event) === limit) break;
      }
      passed += facts.length;
    }
    return { items, next };
  }

  private async asSeenBy(visitor: Visitor, fact: Fact<VaultEvent>): Promise<EventJson | undefined> {
    if (isObjectFact(fact)) {
      const object = await this.vault.objects.glance(objectIdIn(fact.stream) ?? '');
      const visible = visibleFactOf(fact, sightOf(visitor, object));
      return visible && eventJson(visible);
    }
    const data = visibleDataOf(fact, visitor.viewer);
    return data && eventJson({ ...fact, data });
  }
}
