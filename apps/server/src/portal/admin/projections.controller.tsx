import { Get, Param, Post } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { Projector } from '#libs/projector';
import { Allow, Auditors } from '../../http/authentication.js';
import { OneOf } from '../../http/fields.js';
import { ReplayProjection, ReplayScope } from '../../projections/replay-projection.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { SeeOther, Visit } from '../frame/visit.js';
import { type Order, ORDERS, ProjectionsPage } from './projections-page.js';

class Steering {
  @OneOf(Object.keys(ORDERS), {})
  order!: Order;
}

@PageController('console/projections')
export class ProjectionPagesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly projector: Projector,
  ) {}

  @Get()
  @Auditors()
  async list(): Promise<VNode> {
    return <ProjectionsPage statuses={await this.projector.statuses()} />;
  }

  @Post(':name')
  @Allow('admin')
  async steer(@TheVisit() { caller, form }: Visit, @Param('name') name: string): Promise<SeeOther> {
    const { order } = form.submission(Steering).accept();
    if (order === 'replay')
      await this.commands.execute(new ReplayProjection(caller, name, form.submission(ReplayScope)));
    else if (order === 'pause' || order === 'resume') await this.projector.setPaused(name, order === 'pause');
    else await this.projector.steerReplay(name, order === 'cancel-replay' ? 'cancel' : 'resume');
    return new SeeOther('/console/projections');
  }
}
