import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { EntitySight } from '#libs/access';
import { Vault } from '#libs/streams';
import { type Entity, entityAfter, existingEntity, Refusal } from '#libs/vault';
import type { Visitor } from '../http/authentication.js';
import { Instant, Switch, Whole } from '../http/fields.js';
import { entityJson, type EntityJson } from './representation.js';

export class EntityMoment {
  @Whole(0, 2 ** 31 - 1, { description: 'The entity as it was at this revision.' })
  revision?: number;

  @Instant('last', { description: 'The entity as it was at this time, or at the end of this day in UTC.' })
  asOf?: string;

  @Switch({ description: '`false` gives a merged entity itself.' })
  redirect?: boolean;
}

export class ReadEntity extends Query<EntityJson | { survivor: string }> {
  constructor(
    readonly visitor: Visitor,
    readonly id: string,
    readonly moment: EntityMoment,
    readonly languages: readonly string[],
  ) {
    super();
  }
}

@QueryHandler(ReadEntity)
export class ReadEntityHandler implements IQueryHandler<ReadEntity> {
  constructor(private readonly vault: Vault) {}

  async execute({ visitor, id, moment, languages }: ReadEntity): Promise<EntityJson | { survivor: string }> {
    const entity = existingEntity(await this.vault.entities.load(id));
    const isPast = moment.revision !== undefined || moment.asOf !== undefined;
    if (entity.mergedInto && !isPast && moment.redirect !== false) {
      const survivor = existingEntity(await this.vault.survivor(id)).id;
      if (survivor !== id) return { survivor };
    }
    const sight = new EntitySight(visitor.viewer, entity, visitor.registry);
    return entityJson(isPast ? await this.pastOf(entity, moment) : entity, sight, visitor, languages);
  }

  private async pastOf({ id, revision: newest }: Entity, { revision, asOf }: EntityMoment): Promise<Entity> {
    if (revision !== undefined && asOf !== undefined)
      throw new Refusal('invalid-parameter', 'Give revision or asOf, not both.');
    if (revision !== undefined && revision > newest)
      throw new Refusal('not-found', `The entity has no revision ${revision}: its newest is ${newest}.`);

    const history = await this.vault.entities.history(id);
    const past = entityAfter(history.filter((fact) => (asOf ? fact.time <= asOf : fact.revision <= (revision ?? 0))));
    if (!past?.hashDiff)
      throw new Refusal('not-found', `The entity was first described in revision 1, at ${history[1]?.time}.`);
    return past;
  }
}
