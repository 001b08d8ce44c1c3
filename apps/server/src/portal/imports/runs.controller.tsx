import { Get, Param, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { Projector } from '#libs/projector';
import { searchProjection } from '#projections/search';
import { leavingOf } from '../../http/answers.js';
import { Insiders, Providers } from '../../http/authentication.js';
import { IdPipe } from '../../http/parameters.js';
import { ImportFilter, ListImports } from '../../imports/list-imports.js';
import { MeasureQuality } from '../../imports/measure-quality.js';
import { ReadImport } from '../../imports/read-import.js';
import { UndoImport } from '../../imports/undo-import.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { unlessSlow } from '../frame/patience.js';
import { SeeOther, Visit } from '../frame/visit.js';
import { institutionOptions } from '../parts/names.js';
import { QualityPage } from './quality.js';
import { RunPage, RunsPage } from './run-pages.js';

const GLANCE_MS = 500;

@PageController('console')
export class RunPagesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,

    private readonly projector: Projector,
  ) {}

  @Get('imports')
  @Insiders()
  async runs(@TheVisit() visit: Visit): Promise<VNode> {
    return (
      <RunsPage
        runs={await this.queries.execute(
          new ListImports(visit.caller, visit.parameters(ImportFilter, { limit: '30' })),
        )}
      />
    );
  }

  @Get('imports/:id')
  @Insiders()
  async run(@TheVisit() { caller }: Visit, @Param('id', IdPipe) id: string): Promise<VNode> {
    const run = await this.queries.execute(new ReadImport(caller, id));

    return <RunPage run={run} isSearchable={!!run.position && (await this.isSearchable(run.position))} />;
  }

  @Post('imports/:id/undo')
  @Providers()
  async undo(@TheVisit() { caller }: Visit, @Param('id', IdPipe) id: string): Promise<SeeOther> {
    return new SeeOther(`/console/imports/${(await this.commands.execute(new UndoImport(caller, id))).id}`);
  }

  /** A view that is waited for goes before the others. */
  private async isSearchable(position: string): Promise<boolean> {
    const reached = this.projector
      .view(searchProjection.name)
      .reach(position)
      .then(() => true);
    return !!(await unlessSlow(GLANCE_MS, reached));
  }

  @Get('quality')
  @Insiders()
  async quality(@TheVisit() visit: Visit): Promise<VNode> {
    const [first, another] = institutionOptions(visit, 'read');
    const institution = visit.parameter('institution') ?? (another ? undefined : first?.[0]);
    if (!institution) return <QualityPage />;
    return (
      <QualityPage
        institution={institution}
        quality={await this.queries.execute(new MeasureQuality(visit.caller, institution, leavingOf(visit.reply)))}
      />
    );
  }
}
