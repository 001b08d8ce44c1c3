import { Get, Param, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { readsEverything } from '#libs/access';
import { CompareRevisions, RevisionPair } from '../../history/compare-revisions.js';
import { Reversion, RevertDescription } from '../../history/revert-description.js';
import { Insiders, Providers } from '../../http/authentication.js';
import { IdPipe } from '../../http/parameters.js';
import { ReadTimeline } from '../../memento/read-timeline.js';
import { objectJson, type ObjectJson } from '../../objects/representations.js';
import { ReadPremis } from '../../premis/read-premis.js';
import { NewPremisEvent, RecordPremisEvent } from '../../premis/record-event.js';
import { reportOn } from '../audit/report.js';
import { onTo } from '../frame/notices.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { type Answer, type SeeOther, Visit } from '../frame/visit.js';
import { ComparisonPage } from './comparison-page.js';
import { HistoryPage } from './history-page.js';
import type { Revision } from './revisions.js';

@PageController('objects/:id')
export class HistoryPagesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get('history')
  async history(@TheVisit() visit: Visit, @Param('id', IdPipe) id: string): Promise<VNode> {
    const past = await this.pastOf(visit, id);
    const { events } = await this.queries.execute(new ReadPremis(visit.visitor, id));
    const scope = { object: id, withoutFiles: !visit.parameter('files') };
    const report = readsEverything(visit.viewer) ? await reportOn(scope, this.queries, visit) : undefined;
    return <HistoryPage {...past} events={events} report={report} />;
  }

  @Get('compare')
  async compare(@TheVisit() visit: Visit, @Param('id', IdPipe) id: string): Promise<VNode> {
    const comparison = await this.queries.execute(
      new CompareRevisions(visit.visitor, id, visit.parameters(RevisionPair)),
    );
    return <ComparisonPage {...await this.pastOf(visit, id)} comparison={comparison} />;
  }

  @Post('history')
  @Insiders()
  record(@TheVisit() visit: Visit, @Param('id', IdPipe) id: string): Promise<Answer> {
    const { caller, form } = visit;
    const record = async (): Promise<SeeOther> => {
      // A browser's field has no zone, and may lack the seconds. Its label says UTC.
      const dateTime = form
        .text('dateTime')
        ?.replace(/(T\d\d:\d\d)(:[\d.]+)?$/, (_, time: string, seconds = ':00') => `${time}${seconds}Z`);
      const event = form.submission(NewPremisEvent, { dateTime });
      await this.commands.execute(new RecordPremisEvent(caller, id, event, { idempotencyKey: form.idempotencyKey }));
      return onTo(`/objects/${id}/history`, 'recorded');
    };
    return visit.attempt(record, () => this.history(visit, id));
  }

  @Post('revert')
  @Providers()
  async revert(@TheVisit() { caller, form }: Visit, @Param('id', IdPipe) id: string): Promise<SeeOther> {
    const reversion = form.submission(Reversion, { revision: form.number('revision') });
    const { changed } = await this.commands.execute(
      new RevertDescription(caller, id, reversion, { ifMatch: form.text('etag') }),
    );
    return onTo(`/objects/${id}`, changed ? 'saved' : 'unchanged');
  }

  private async pastOf({ visitor }: Visit, id: string): Promise<{ object: ObjectJson; revisions: Revision[] }> {
    const { past } = await this.queries.execute(new ReadTimeline(visitor, id));
    const readable = new Set(past.readableRevisions);
    const revisions = past.visibleFacts.filter(({ revision }) => readable.has(revision));
    return { object: objectJson(past.sight.object, past.sight), revisions };
  }
}
