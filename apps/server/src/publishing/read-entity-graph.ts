import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Quad } from 'n3';
import { publicEntityOf } from '#libs/access';
import { catalogueOf } from '#libs/formats';
import { Vault } from '#libs/streams';
import { Refusal, type Registry } from '#libs/vault';
import { quadsOfEntity } from '#projections/rdf';

/** An entity's own graph, whether or not it has been merged. It is made from the stream, and waits for no view. */
export class ReadEntityGraph extends Query<Quad[]> {
  constructor(
    readonly registry: Registry,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(ReadEntityGraph)
export class ReadEntityGraphHandler implements IQueryHandler<ReadEntityGraph> {
  constructor(private readonly vault: Vault) {}

  async execute({ registry, id }: ReadEntityGraph): Promise<Quad[]> {
    const { entities } = this.vault;
    const entity = await entities.load(id);
    if (!entity) throw new Refusal('not-found', 'There is no entity with this ID.');
    return quadsOfEntity(publicEntityOf(entity, catalogueOf(registry)), registry, (other) => entities.load(other));
  }
}
