import { Controller, Get, Param, Query, Res } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import type { Page } from '#libs/paging';
import type { EntityLinks, FoundEntities, PointingHit } from '#projections/search';
import { TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented, listExample } from '../http/openapi.js';
import { IdPipe } from '../http/parameters.js';
import { CONCEPT, HIT, PAINTER } from '../search/examples.js';
import { viewpointOf } from '../search/viewpoint.js';
import { EntityParameters, FindEntities } from './find-entities.js';
import { EntityLinkFilter, ListEntityLinks } from './list-entity-links.js';
import { EntityObjectParameters, ListEntityObjects } from './list-entity-objects.js';

@ApiTags('Entities')
@Controller('v1/entities')
export class EntitySearchController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  @Documented('List or search the entities', {
    description: 'The names and identifiers of an entity that has been merged find its survivor.',
    example: {
      ...listExample(PAINTER),
      facets: { vocabulary: [{ value: PAINTER.vocabulary, count: 1 }], class: [{ value: PAINTER.class, count: 1 }] },
    },
  })
  find(
    @TheVisitor() visitor: Visitor,
    @Query() parameters: EntityParameters,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<FoundEntities> {
    return this.queries.execute(new FindEntities(viewpointOf(visitor, parameters, reply), parameters));
  }

  @Get(':id/links')
  @Documented("List an entity's links, in both directions", {
    description: 'They include the links of all that has been merged into it. A merged entity answers as its survivor.',
    example: {
      id: PAINTER.id,
      ...listExample({ type: 'related', period: { value: '1862-1893' }, note: 'His genre.', entity: CONCEPT }),
      merged: [],
    },
  })
  links(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Query() filter: EntityLinkFilter,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<EntityLinks> {
    return this.queries.execute(new ListEntityLinks(viewpointOf(visitor, filter, reply), id, filter));
  }

  @Get(':id/objects')
  @Documented('List the public objects that point to an entity', {
    description: 'By an accepted match or by the IRI of a value, to it or to what has been merged into it.',
    example: listExample({ ...HIT, values: [{ field: 'creator', text: 'Unknown painter' }] }),
  })
  objects(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Query() parameters: EntityObjectParameters,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Page<PointingHit>> {
    return this.queries.execute(new ListEntityObjects(viewpointOf(visitor, {}, reply), id, parameters));
  }
}
