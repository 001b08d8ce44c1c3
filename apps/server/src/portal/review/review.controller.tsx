import { Get, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { Refusal, ROLES } from '#libs/vault';
import { Allow } from '../../http/authentication.js';
import { BulkVerdict, DecideMany } from '../../review/decide-many.js';
import { ItemFilter } from '../../review/filter.js';
import { ListQueue, QueueParameters } from '../../review/list-queue.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { type Answer, SeeOther, Visit } from '../frame/visit.js';
import { ReviewPage } from './review-page.js';

@PageController('console/review')
export class ReviewPagesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get()
  @Allow(...ROLES)
  async queue(@TheVisit() visit: Visit): Promise<VNode> {
    return (
      <ReviewPage
        queue={await this.queries.execute(
          new ListQueue(visit.caller, visit.parameters(QueueParameters, { limit: '50' })),
        )}
      />
    );
  }

  /** Each decision is on an item as it was shown: one that has changed since is left for another look. */
  @Post()
  @Allow('admin', 'curator')
  decide(@TheVisit() visit: Visit): Promise<Answer> {
    const { caller, form, reply, t } = visit;
    const decide = async (): Promise<SeeOther> => {
      const items = form
        .texts('item')
        .map((text) => text.split(' '))
        .map(([object, id, revision]) => ({ object, id, revision: Number(revision) }));
      const choice = form.text('every') ? { filter: visit.parameters(ItemFilter) } : { items, position: undefined };
      if (choice.items?.length === 0) throw new Refusal('invalid', t('Tick at least one item.'));

      const outcome = await this.commands.execute(
        new DecideMany(caller, form.submission(BulkVerdict, choice), reply.log),
      );
      const [problem] = outcome.items.flatMap((item) => ('problem' in item ? item.problem : []));
      if (problem)
        throw new Refusal(
          problem.code === 'internal' ? 'unavailable' : problem.code,
          `${outcome.changed} were decided, and ${outcome.failed} were not. ${problem.detail}`,
        );
      return new SeeOther(visit.urlWith({ notice: 'decided' }));
    };
    return visit.attempt(decide, () => this.queue(visit));
  }
}
