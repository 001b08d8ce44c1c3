import { type IQueryHandler, Query, QueryBus, QueryHandler } from '@nestjs/cqrs';
import type { Paging } from '#libs/paging';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import { type EntityClass, entityIriOf, Refusal, type Registry } from '#libs/vault';
import { type Description, describeReferences, labelsFor, rdfProjection, saidByOthers } from '#projections/rdf';
import { ReadEntityGraph } from './read-entity-graph.js';

export interface Extent {
  /** A page of what refers to it, and labels for its neighbours. */
  readonly references?: Paging;
  readonly minPosition?: string;
}

export type DescribedEntity = { readonly survivor: string } | (Description & { readonly class: EntityClass });

/** It gives only what is public, whoever asks. */
export class DescribeEntity extends Query<DescribedEntity> {
  constructor(
    readonly registry: Registry,
    readonly id: string,
    readonly extent: Extent,
  ) {
    super();
  }
}

@QueryHandler(DescribeEntity)
export class DescribeEntityHandler implements IQueryHandler<DescribeEntity> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
    private readonly queries: QueryBus,
  ) {}

  /** The entity's own graph is made from its stream. Only what others say of it comes from the view. */
  async execute({ registry, id, extent }: DescribeEntity): Promise<DescribedEntity> {
    const { baseUrl } = registry;
    const entity = await this.vault.survivor(id);
    if (!entity) throw new Refusal('not-found', 'There is no entity with this ID.');
    if (entity.id !== id) return { survivor: entity.id };

    const iri = entityIriOf(baseUrl, id);
    const own = await this.queries.execute(new ReadEntityGraph(registry, id));
    const described = { iri, class: entity.description.class };

    return this.projector.view(rdfProjection.name).read(extent.minPosition, async (db) => {
      const quads = [...own, ...(await saidByOthers(db, id, baseUrl))];
      if (!extent.references) return { ...described, quads };
      const { references = [], next } = (await describeReferences(db, iri, extent.references)) ?? {};
      const subjects = new Set(quads.map(({ subject }) => subject.value));
      const labels = await labelsFor(db, iri, [...quads, ...references]);
      return {
        ...described,
        quads,
        references,
        next,
        labels: labels.filter(({ subject }) => !subjects.has(subject.value)),
      };
    });
  }
}
