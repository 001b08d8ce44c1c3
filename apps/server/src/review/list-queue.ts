import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { mustReviewFor, readsEverything } from '#libs/access';
import type { Paging } from '#libs/paging';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import type { HeritageObject } from '#libs/vault';
import { findItems, type FoundItems, reviewProjection, type Selection } from '#projections/review';
import type { Caller } from '../http/authentication.js';
import { Switch, Text, Whole } from '../http/fields.js';
import { ItemFilter, selectionOf } from './filter.js';
import { itemJson, type ItemJson } from './item-json.js';

export class QueueParameters extends ItemFilter {
  @Switch({ description: "Only one's own contributions. That is all that a contributor or an integrator sees." })
  mine?: boolean;

  @Whole(1, 1000, { description: 'The size of a page.', example: 20 })
  limit = 100;

  @Text({ optional: true, maxLength: 4000, description: 'The `next` of the page before.' })
  cursor?: string;
}

export interface Queue extends Omit<FoundItems, 'items'> {
  readonly items: ItemJson[];
  /** The list has every write up to here. */
  readonly position: string;
}

export class ListQueue extends Query<Queue> {
  constructor(
    readonly caller: Caller,
    readonly parameters: QueueParameters,
  ) {
    super();
  }
}

@QueryHandler(ListQueue)
export class ListQueueHandler implements IQueryHandler<ListQueue> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
  ) {}

  async execute({ caller, parameters }: ListQueue): Promise<Queue> {
    const found = await findNow(this.vault, this.projector, visibleSelectionOf(caller, parameters), parameters);
    const loaded = new Map<string, Promise<HeritageObject | undefined>>();
    const objects = (id: string): Promise<HeritageObject | undefined> => {
      const object = loaded.get(id) ?? this.vault.objects.glance(id);
      loaded.set(id, object);
      return object;
    };
    const items = await Promise.all(found.items.map((name) => itemJson(name, caller, objects)));
    return { ...found, items: items.flatMap((item) => item ?? []) };
  }
}

/** It waits for every acknowledged write, so that nobody is shown as waiting what they have just decided. */
export async function findNow(
  vault: Vault,
  projector: Projector,
  selection: Selection,
  paging: Paging,
): Promise<FoundItems & { position: string }> {
  const position = await vault.log.head();
  const found = await projector.view(reviewProjection.name).read(position, (db) => findItems(db, selection, paging));
  return { ...found, position };
}

/** What a curator, an archivist or an admin finds by this filter. */
export function reviewersSelectionOf({ agent, registry }: Caller, filter: ItemFilter): Selection {
  const selection = selectionOf(filter, registry, 'pending');
  if (readsEverything(agent)) return selection;
  const { institution = agent.institution ?? '' } = selection;
  mustReviewFor(agent, institution);
  return { ...selection, institution };
}

function visibleSelectionOf(caller: Caller, parameters: QueueParameters): Selection {
  const { agent, registry } = caller;
  const isReviewer = agent.role === 'curator' || readsEverything(agent);
  if (isReviewer && !parameters.mine) return reviewersSelectionOf(caller, parameters);
  return { ...selectionOf(parameters, registry, 'all'), author: agent.id };
}
