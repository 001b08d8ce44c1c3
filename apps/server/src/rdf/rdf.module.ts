import { Module } from '@nestjs/common';
import { RdfController } from './rdf.controller.js';
import { ReadQuadsHandler } from './read-quads.js';

@Module({ controllers: [RdfController], providers: [ReadQuadsHandler] })
export class RdfModule {}
