import { Injectable } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { linkTypesOf } from '#libs/link-types';
import type { Page } from '#libs/paging';
import { Refusal } from '#libs/vault';
import type { Hit, ListedLink } from '#projections/search';
import { parametersOf } from '../../http/parameters.js';
import { LinkFilter, ListLinks } from '../../objects/list-links.js';
import { Moment, ReadObject } from '../../objects/read-object.js';
import { SearchObjects, SearchParameters } from '../../search/search-objects.js';
import { unlessSlow } from '../frame/patience.js';
import type { Visit } from '../frame/visit.js';
import { ObjectPage, type Surroundings } from './object-page.js';

const MOST_ANCESTORS = 20;
const OTHER_TYPES = linkTypesOf('object').filter((type) => type !== 'partOf' && type !== 'hasPart');

/** Gathers an object's page, which is served under its IRI too. */
@Injectable()
export class ObjectPages {
  constructor(private readonly queries: QueryBus) {}

  async pageOf(visit: Visit, id: string): Promise<VNode> {
    const { patienceMs } = visit.site;
    const moment = visit.parameters(Moment);
    const object = await this.queries.execute(new ReadObject(visit.visitor, id, moment));
    const isPast = moment.revision !== undefined || moment.asOf !== undefined;
    // The rest comes from a view, and the object is worth showing while that lags.
    const [surroundings, similar] = isPast
      ? []
      : await Promise.all([
          unlessSlow(patienceMs, this.surroundingsOf(visit, id)),
          unlessSlow(patienceMs, this.similarTo(visit, id)),
        ]);
    return <ObjectPage object={object} isPast={isPast} surroundings={surroundings} similar={similar} />;
  }

  private async surroundingsOf(visit: Visit, id: string): Promise<Surroundings> {
    const [wholes, parts, links] = await Promise.all([
      this.wholesOf(visit, id),
      this.links(visit, id, { type: 'hasPart', limit: '50', cursor: visit.parameter('cursor') }),
      Promise.all(OTHER_TYPES.map((type) => this.links(visit, id, { type, limit: '20' }))),
    ]);
    return { wholes, parts, links: links.flatMap(({ items }) => items) };
  }

  /** The outermost first. */
  private async wholesOf(visit: Visit, id: string): Promise<ListedLink['object'][]> {
    const wholes: ListedLink['object'][] = [];
    while (wholes.length < MOST_ANCESTORS) {
      const [link] = (await this.links(visit, wholes[0]?.id ?? id, { type: 'partOf', limit: '1' })).items;
      if (!link || wholes.some((whole) => whole.id === link.object.id)) break;
      wholes.unshift(link.object);
    }
    return wholes;
  }

  private links({ visitor }: Visit, id: string, filter: object): Promise<Page<ListedLink>> {
    return this.queries.execute(new ListLinks(visitor, id, parametersOf(LinkFilter, filter)));
  }

  /** Search does not know an object that is restricted, or very new. */
  private async similarTo({ viewpoint }: Visit, like: string): Promise<Hit[]> {
    const query = new SearchObjects(viewpoint, parametersOf(SearchParameters, { like, limit: '6', facetLimit: '0' }));
    return this.queries.execute(query).then(
      ({ items }) => items,
      (error: unknown) => (error instanceof Refusal && error.code === 'not-found' ? [] : Promise.reject(error)),
    );
  }
}
