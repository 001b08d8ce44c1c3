import { Get, Param, Post } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { Refusal } from '#libs/vault';
import { ChangeAnnotation } from '../../annotations/change-annotation.js';
import { NewAnnotation, PostAnnotation } from '../../annotations/post-annotation.js';
import { Annotators } from '../../http/authentication.js';
import { IdPipe } from '../../http/parameters.js';
import { Submission } from '../../http/submission.js';
import { ReadObject } from '../../objects/read-object.js';
import { onTo } from '../frame/notices.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { type Answer, type SeeOther, Visit } from '../frame/visit.js';
import { shapeOfFormat } from '../parts/names.js';
import { AnnotatePage } from './annotate-page.js';
import { bodyOf, controlsOf, jsonIn } from './schema-form.js';

@PageController('objects/:id')
export class AnnotationPagesController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Get('annotate')
  @Annotators()
  async form(@TheVisit() visit: Visit, @Param('id', IdPipe) id: string): Promise<VNode> {
    return <AnnotatePage object={await this.queries.execute(new ReadObject(visit.visitor, id, {}))} />;
  }

  @Post('annotate')
  @Annotators()
  post(@TheVisit() visit: Visit, @Param('id', IdPipe) id: string): Promise<Answer> {
    const { caller, form, registry } = visit;
    const post = async (): Promise<SeeOther> => {
      const format = visit.parameter('format') ?? '';
      const body = jsonIn(form, 'body') ?? bodyOf(controlsOf(shapeOfFormat(registry, format)), form);
      if (Object.keys(body).length === 0) throw new Refusal('invalid', visit.t('Fill in at least one field.'));
      const annotation = Submission.ofDocument(NewAnnotation, { format, body });
      const { receipt } = await this.commands.execute(
        new PostAnnotation(caller, id, annotation, { idempotencyKey: form.idempotencyKey }),
      );
      return onTo(`/objects/${id}`, receipt.status === 'pending' ? 'pending' : 'posted');
    };
    return visit.attempt(post, () => this.form(visit, id));
  }

  @Post('annotations/:annotationId/retract')
  @Annotators()
  async retract(
    @TheVisit() { caller }: Visit,
    @Param('id', IdPipe) objectId: string,
    @Param('annotationId', IdPipe) annotation: string,
  ): Promise<SeeOther> {
    await this.commands.execute(new ChangeAnnotation(caller, { objectId, annotation }, 'retract', {}));
    return onTo(`/objects/${objectId}`, 'saved');
  }
}
