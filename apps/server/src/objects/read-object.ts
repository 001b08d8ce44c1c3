import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { readsEverything } from '#libs/access';
import { Vault } from '#libs/streams';
import { objectAfter, Refusal, refuseIfWithdrawn } from '#libs/vault';
import type { Visitor } from '../http/authentication.js';
import { Instant, Whole } from '../http/fields.js';
import { objectJson, type ObjectJson, sightOf } from './representations.js';

export class Moment {
  @Whole(0, 2 ** 31 - 1, { description: 'The object as it was at this revision.' })
  revision?: number;

  @Instant('last', { description: 'The object as it was at this time, or at the end of this day in UTC.' })
  asOf?: string;
}

export class ReadObject extends Query<ObjectJson> {
  constructor(
    readonly visitor: Visitor,
    readonly id: string,
    readonly moment: Moment,
  ) {
    super();
  }
}

@QueryHandler(ReadObject)
export class ReadObjectHandler implements IQueryHandler<ReadObject> {
  constructor(private readonly vault: Vault) {}

  async execute({ visitor, id, moment: { revision, asOf } }: ReadObject): Promise<ObjectJson> {
    if (revision === undefined && asOf === undefined) {
      const sight = sightOf(visitor, await this.vault.objects.load(id));
      refuseIfWithdrawn(sight.object);
      return objectJson(sight.object, sight);
    }
    if (revision !== undefined && asOf !== undefined)
      throw new Refusal('invalid-parameter', 'Give revision or asOf, not both.');

    const history = await this.vault.objects.history(id);
    const sight = sightOf(visitor, objectAfter(history));
    sight.mustSeePast();
    if (revision !== undefined && revision > sight.object.revision) {
      throw new Refusal('not-found', `The object has no revision ${revision}: its newest is ${sight.object.revision}.`);
    }

    const past = objectAfter(history.filter((fact) => (asOf ? fact.time <= asOf : fact.revision <= (revision ?? 0))));
    if (!past)
      throw new Refusal(
        'not-found',
        `The object did not exist yet: it was registered at ${sight.object.registeredAt}.`,
      );
    if (!readsEverything(visitor.viewer)) refuseIfWithdrawn(past);
    return objectJson(past, sight);
  }
}
