import { Get, Param } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { schemeOf } from '#libs/vault';
import { ReadEntity } from '../../entities/read-entity.js';
import { EntityParameters, FindEntities } from '../../entity-search/find-entities.js';
import { EntityLinkFilter, ListEntityLinks } from '../../entity-search/list-entity-links.js';
import { EntityObjectParameters, ListEntityObjects } from '../../entity-search/list-entity-objects.js';
import { IdPipe, parametersOf } from '../../http/parameters.js';
import { vocabularyJson } from '../../vocabularies/representation.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { type Answer, SeeOther, Visit } from '../frame/visit.js';
import { EntityPage } from './entity-page.js';
import { VocabulariesPage, VocabularyPage } from './vocabulary-pages.js';

@PageController()
export class EntityPagesController {
  constructor(private readonly queries: QueryBus) {}

  @Get('vocabularies')
  async vocabularies(@TheVisit() visit: Visit): Promise<VNode> {
    const found = await this.queries.execute(
      new FindEntities(visit.viewpoint, visit.parameters(EntityParameters, { limit: '50' })),
    );
    const vocabularies = [...visit.registry.schemes.values()].map((scheme) => vocabularyJson(scheme, visit.visitor));
    return <VocabulariesPage vocabularies={vocabularies.filter(({ active }) => active)} found={found} />;
  }

  @Get('vocabularies/:name')
  async vocabulary(@TheVisit() visit: Visit, @Param('name') name: string): Promise<VNode> {
    const vocabulary = vocabularyJson(schemeOf(visit.registry, name), visit.visitor);
    const parameters = visit.parameters(EntityParameters, { vocabulary: vocabulary.name, limit: '50' });
    return (
      <VocabularyPage
        vocabulary={vocabulary}
        found={await this.queries.execute(new FindEntities(visit.viewpoint, parameters))}
      />
    );
  }

  @Get('entities/:id')
  async entity(@TheVisit() visit: Visit, @Param('id', IdPipe) id: string): Promise<Answer> {
    const { visitor, viewpoint } = visit;
    const entity = await this.queries.execute(new ReadEntity(visitor, id, {}, [...viewpoint.languages]));
    if ('survivor' in entity) return new SeeOther(`/entities/${entity.survivor}`);
    const [links, objects] = await Promise.all([
      this.queries.execute(new ListEntityLinks(viewpoint, id, visit.parameters(EntityLinkFilter))),
      this.queries.execute(new ListEntityObjects(viewpoint, id, parametersOf(EntityObjectParameters, { limit: '12' }))),
    ]);
    return <EntityPage entity={entity} links={links} objects={objects} />;
  }
}
