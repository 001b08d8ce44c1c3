import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Page } from '#libs/paging';
import { Projector } from '#libs/projector';
import { findInstitution, OUTCOMES, Refusal, type Registry } from '#libs/vault';
import {
  findEvents,
  findEventType,
  type PremisEvent,
  premisProjection,
  type Selection,
  whyNoEventType,
  withAgentName,
} from '#projections/premis';
import type { Caller } from '../http/authentication.js';
import { Instant, OneOf, Text, Uuid } from '../http/fields.js';
import { ListParameters, MinPosition } from '../http/parameters.js';

export class PremisEventFilter extends ListParameters {
  @Uuid({ optional: true })
  object?: string;

  @Uuid({ optional: true })
  entity?: string;

  @Text({ optional: true, description: "An institution's code." })
  institution?: string;

  @Text({
    optional: true,
    maxLength: 200,
    description: 'A Library of Congress code, label or URI, such as `ing` or `ingestion`.',
  })
  type?: string;

  @Uuid({ optional: true, description: 'Who acted.' })
  agent?: string;

  @OneOf(OUTCOMES, { optional: true })
  outcome?: string;

  @Instant('first', { description: "Bounds the event's own time, inclusive." })
  from?: string;

  @Instant('last', { description: "Bounds the event's own time, inclusive." })
  to?: string;

  @MinPosition()
  minPosition?: string;
}

/** A misspelt type or institution is refused, for an auditor would take an empty list for an answer. */
export function selectionOf(filter: PremisEventFilter, registry: Registry): Selection {
  const { object, entity, agent, outcome, from, to } = filter;
  const type = findEventType(filter.type ?? '')?.code;
  if (filter.type && !type) throw new Refusal('invalid-parameter', `type ${whyNoEventType(filter.type)}.`);
  const institution = findInstitution(registry, filter.institution ?? '')?.code;
  if (filter.institution && !institution)
    throw new Refusal('invalid-parameter', `institution: there is none with the code "${filter.institution}".`);
  return { object, entity, institution, type, agent, outcome, from, to };
}

export class FindPremisEvents extends Query<Page<PremisEvent>> {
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

  async execute({ caller: { registry }, filter }: FindPremisEvents): Promise<Page<PremisEvent>> {
    const selection = selectionOf(filter, registry);
    const view = this.projector.view(premisProjection.name);
    if (!filter.minPosition) await view.settle();
    const page = await view.read(filter.minPosition, (db) => findEvents(db, selection, filter));
    return { ...page, items: page.items.map((event) => withAgentName(event, registry)) };
  }
}
