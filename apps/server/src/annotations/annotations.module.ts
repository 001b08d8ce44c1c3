import { Module } from '@nestjs/common';
import { AnnotationsController } from './annotations.controller.js';
import { AnnotationBatch } from './batch.js';
import { ChangeAnnotationHandler } from './change-annotation.js';
import { PostAnnotationHandler } from './post-annotation.js';
import { ReadAnnotationHandler } from './read-annotation.js';
import { TermCheck } from './term-check.js';

@Module({
  controllers: [AnnotationsController],
  providers: [AnnotationBatch, ChangeAnnotationHandler, PostAnnotationHandler, ReadAnnotationHandler, TermCheck],
})
export class AnnotationsModule {}
