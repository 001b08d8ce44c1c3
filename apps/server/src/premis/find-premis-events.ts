import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Page } from '#libs/paging';
import { Projector } from '#libs/projector';
import { findInstitution } from '#libs/vault';
import { findEvents, type LifecycleEvent, premisProjection } from '#projections/premis';
import type { Caller } from '../http/authentication.js';
import { Instant, OneOf, Text, Uuid } from '../http/fields.js';
import { ListParameters, MinPosition } from '../http/parameters.js';

export class PremisEventFilter extends ListParameters {
  @Uuid({ optional: true })
  object?: string;

  @Text({ optional: true, description: "An institution's code." })
  institution?: string;

  @Text({ optional: true, description: 'A Library of Congress code or label, such as `ing` or `ingestion`.' })
  type?: string;

  @Uuid({ optional: true })
  agent?: string;

  @OneOf(['success', 'fail', 'warning'], { optional: true })
  outcome?: string;

  @Instant('first', { description: 'Inclusive.' })
  from?: string;

  @Instant('last', { description: 'Inclusive.' })
  to?: string;

  @MinPosition()
  minPosition?: string;
}

export class FindPremisEvents extends Query<Page<LifecycleEvent>> {
  constructor(
    readonly caller: Caller,
    readonly filter: PremisEventFilter,
  ) {
    super();
  }
}

@QueryHandler(FindPremisEvents)
export class FindPremisEventsHandler implements IQueryHandler<FindPremisEvents> {
  constructor(private readonly projector: Projector) {}

  async execute({ caller, filter }: FindPremisEvents): Promise<Page<LifecycleEvent>> {
    const { object, type, agent, outcome, from, to, cursor, limit, minPosition } = filter;
    const institution = findInstitution(caller.registry, filter.institution ?? '')?.code ?? filter.institution;
    const view = this.projector.view(premisProjection.name);
    if (!minPosition) await view.settle();
    return view.read(minPosition, (db) =>
      findEvents(db, { object, institution, type, agent, outcome, from, to, cursor, limit }),
    );
  }
}
