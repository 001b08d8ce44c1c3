import { Module } from '@nestjs/common';
import { WebAnnotationsController } from './web-annotations.controller.js';
import { WebAnnotations } from './web-annotations.js';

@Module({ controllers: [WebAnnotationsController], providers: [WebAnnotations] })
export class WebAnnotationsModule {}
