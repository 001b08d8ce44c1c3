import { Get, Param } from '@nestjs/common';
import type { VNode } from 'preact';
import { IdPipe } from '../../http/parameters.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { Visit } from '../frame/visit.js';
import { ObjectPages } from './object-pages.js';

@PageController('objects/:id')
export class ObjectPagesController {
  constructor(private readonly pages: ObjectPages) {}

  @Get()
  show(@TheVisit() visit: Visit, @Param('id', IdPipe) id: string): Promise<VNode> {
    return this.pages.pageOf(visit, id);
  }
}
