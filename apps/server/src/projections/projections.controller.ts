import { Controller, Get, HttpCode, Param, Post, Query } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { readsEverything } from '#libs/access';
import { type Page, pageThrough } from '#libs/paging';
import { type ProjectionStatus, Projector, type ReplayProgress, type ReplayReport } from '#libs/projector';
import { Allow, type Caller, TheCaller, TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented, EXAMPLE, listExample } from '../http/openapi.js';
import { ListParameters, ViewParameters } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { type ReplayBegun, ReplayProjection, ReplayScope } from './replay-projection.js';

const LIVE: ProjectionStatus = {
  name: 'search',
  state: 'live',
  lag: 0,
  position: '1042',
  staleFormats: [],
  parked: 0,
  hasLeader: true,
};
const PROGRESS: ReplayProgress = {
  phase: 'load',
  position: '600',
  done: 200,
  total: 340,
  rate: 2500,
  secondsLeft: 1,
  paused: false,
  check: false,
};
const REPLAYING: ProjectionStatus = { ...LIVE, state: 'replaying', replay: PROGRESS };
const REPORT: ReplayReport = {
  outcome: 'replayed',
  endedAt: EXAMPLE.time,
  seconds: 0.14,
  rendered: 340,
  released: 12,
  unseen: 0,
  held: 1,
  parked: 0,
};

/** An error may quote what is not public, and a report counts it. */
function asSeenBy({ viewer }: Visitor, status: ProjectionStatus): ProjectionStatus {
  return readsEverything(viewer)
    ? status
    : { ...status, error: undefined, leader: undefined, lastReplay: undefined, parkedObjects: undefined };
}

@ApiTags('Projections')
@Controller('v1/projections')
export class ProjectionsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly projector: Projector,
  ) {}

  @Get()
  @Documented('See how the views stand', { example: listExample(REPLAYING) })
  async list(@TheVisitor() visitor: Visitor, @Query() paging: ListParameters): Promise<Page<ProjectionStatus>> {
    const statuses = await this.projector.statuses();
    return pageThrough(
      statuses.map((status) => asSeenBy(visitor, status)),
      paging,
    );
  }

  @Get(':name')
  @Documented('See how one view stands, or wait for it', { example: { ...LIVE, lastReplay: REPORT } })
  async read(
    @TheVisitor() visitor: Visitor,
    @Param('name') name: string,
    @Query() { minPosition }: ViewParameters,
  ): Promise<ProjectionStatus> {
    if (minPosition) await this.projector.view(name).reach(minPosition);
    return asSeenBy(visitor, await this.projector.status(name));
  }

  @Post(':name/replay')
  @HttpCode(202)
  @Allow('admin')
  @Documented('Rebuild a view', {
    statuses: { 202: 'The old generation answers until the new one takes over.' },
    example: { name: 'search', state: 'replaying', position: '1042' },
  })
  replay(
    @TheCaller() caller: Caller,
    @Param('name') name: string,
    @Submitted(ReplayScope, { required: false }) scope: Submission<ReplayScope>,
  ): Promise<ReplayBegun> {
    return this.commands.execute(new ReplayProjection(caller, name, scope));
  }

  @Post(':name/replay/pause')
  @HttpCode(200)
  @Allow('admin')
  @Documented('Pause a replay', { example: { ...REPLAYING, replay: { ...PROGRESS, paused: true } } })
  pauseReplay(@Param('name') name: string): Promise<ProjectionStatus> {
    return this.projector.steerReplay(name, 'pause');
  }

  @Post(':name/replay/resume')
  @HttpCode(200)
  @Allow('admin')
  @Documented('Resume a paused replay', { example: REPLAYING })
  resumeReplay(@Param('name') name: string): Promise<ProjectionStatus> {
    return this.projector.steerReplay(name, 'resume');
  }

  @Post(':name/replay/cancel')
  @HttpCode(200)
  @Allow('admin')
  @Documented('Cancel a replay, and those that wait behind it', {
    example: { ...LIVE, lastReplay: { outcome: 'cancelled', endedAt: EXAMPLE.time, seconds: 0.08, rendered: 200 } },
  })
  cancelReplay(@Param('name') name: string): Promise<ProjectionStatus> {
    return this.projector.steerReplay(name, 'cancel');
  }

  @Post(':name/pause')
  @HttpCode(200)
  @Allow('admin')
  @Documented('Stop a view from following the log', { example: { ...LIVE, state: 'paused' } })
  pause(@Param('name') name: string): Promise<ProjectionStatus> {
    return this.projector.setPaused(name, true);
  }

  @Post(':name/resume')
  @HttpCode(200)
  @Allow('admin')
  @Documented('Let a paused view follow the log again', { example: LIVE })
  resume(@Param('name') name: string): Promise<ProjectionStatus> {
    return this.projector.setPaused(name, false);
  }
}
