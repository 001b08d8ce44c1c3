import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Projector } from '#libs/projector';
import { ENTITY_CLASSES, type EntityClass, Refusal, SCHEME_NAME, schemeOf } from '#libs/vault';
import { loadInflector, UNINFLECTED } from '#libs/words';
import { findEntities, type FoundEntities, searchProjection, type Viewpoint } from '#projections/search';
import { Switch, Text, Texts, Whole } from '../http/fields.js';
import { FARTHEST_YEAR, refuseIfReversed } from '../search/criteria.js';
import { LabelledListParameters } from '../search/viewpoint.js';

export class EntityParameters extends LabelledListParameters {
  override limit = 20;

  @Text({
    optional: true,
    mayBeBlank: true,
    description: 'Words of any name, in any order, the last of which may be unfinished. Or an identifier or an IRI.',
    example: 'jan mat',
  })
  q?: string;

  @Texts(SCHEME_NAME, 'the name of a vocabulary', { description: 'Without it, all that are switched on.' })
  vocabulary: string[] = [];

  @Texts(new RegExp(`^(?:${ENTITY_CLASSES.join('|')})$`), `one of ${ENTITY_CLASSES.join(', ')}`, {
    description: `Any of ${ENTITY_CLASSES.join(', ')}.`,
  })
  class: EntityClass[] = [];

  @Whole(-FARTHEST_YEAR, FARTHEST_YEAR, { description: "The first year that an entity's dating may overlap." })
  from?: number;

  @Whole(-FARTHEST_YEAR, FARTHEST_YEAR, { description: "The last year that an entity's dating may overlap." })
  to?: number;

  @Switch({ description: 'True lists those without a broader term in their vocabulary, and false the others.' })
  top?: boolean;

  @Switch({ description: 'True lists the deprecated instead of the current.' })
  deprecated?: boolean;
}

export class FindEntities extends Query<FoundEntities> {
  constructor(
    readonly viewpoint: Viewpoint,
    readonly parameters: EntityParameters,
  ) {
    super();
  }
}

@QueryHandler(FindEntities)
export class FindEntitiesHandler implements IQueryHandler<FindEntities> {
  constructor(private readonly projector: Projector) {}

  async execute({ viewpoint, parameters }: FindEntities): Promise<FoundEntities> {
    const { vocabulary: schemes, class: classes, minPosition, ...criteria } = parameters;
    refuseIfReversed(criteria.from, criteria.to);
    const outside = schemes.find((name) => schemeOf(viewpoint.registry, name).service);
    if (outside) {
      throw new Refusal(
        'invalid-parameter',
        `The terms of "${outside}" are kept outside the vault. Ask /v1/vocabularies/${outside}/lookup for them.`,
      );
    }

    const inflect = criteria.q ? await loadInflector() : UNINFLECTED;
    const view = this.projector.view(searchProjection.name);
    if (!minPosition) await view.settle();
    return view.read(minPosition, (db) => findEntities(db, { ...criteria, schemes, classes }, viewpoint, inflect));
  }
}
