import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { EntitySight, needsEarlierFacts, Sight, visibleDataOf, visibleFactsOf } from '#libs/access';
import type { Paging } from '#libs/paging';
import { Vault } from '#libs/streams';
import {
  byStream,
  entityIdIn,
  existing,
  existingEntity,
  type Fact,
  isEntityFact,
  isObjectFact,
  objectIdIn,
  Refusal,
  type VaultEvent,
} from '#libs/vault';
import type { Visitor } from '../http/authentication.js';
import { eventJson, type EventJson } from '../objects/representations.js';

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
      const seen = await this.asSeenBy(visitor, facts);
      for (const { id, position } of facts) {
        const event = seen.get(id);
        next = position;
        if (event && items.push(event) === limit) break;
      }
      passed += facts.length;
    }
    return { items, next };
  }

  /** By event ID. Each object or entity is loaded once, however many of the events are its own. */
  private async asSeenBy(visitor: Visitor, facts: readonly Fact<VaultEvent>[]): Promise<Map<string, EventJson>> {
    const ofObjects = [...byStream(facts.filter(isObjectFact))].map(async ([stream, own]) => {
      const id = objectIdIn(stream) ?? '';
      const sight = new Sight(visitor.viewer, existing(await this.vault.objects.glance(id)), visitor.registry);
      const history = needsEarlierFacts(own, sight) ? await this.vault.objects.history(id) : own;
      return visibleFactsOf(
        history.filter(({ revision }) => revision <= sight.object.revision),
        sight,
      ).map(eventJson);
    });
    const ofEntities = [...byStream(facts.filter(isEntityFact))].map(async ([stream, own]) => {
      const entity = existingEntity(await this.vault.entities.glance(entityIdIn(stream) ?? ''));
      const sight = new EntitySight(visitor.viewer, entity, visitor.registry);
      return own.map((fact) => eventJson(sight.factOf(fact)));
    });
    const others = facts.flatMap((fact) => {
      const data = isObjectFact(fact) || isEntityFact(fact) ? undefined : visibleDataOf(fact, visitor.viewer);
      return data ? [eventJson({ ...fact, data })] : [];
    });
    const ofHubs = await Promise.all([...ofObjects, ...ofEntities]);
    return new Map([...others, ...ofHubs.flat()].map((event) => [event.id, event]));
  }
}
