import { Module } from '@nestjs/common';
import { SparqlAnswers } from './answers.js';
import { RunSparqlHandler } from './run-sparql.js';
import { SparqlController } from './sparql.controller.js';

@Module({ controllers: [SparqlController], providers: [RunSparqlHandler, SparqlAnswers], exports: [SparqlAnswers] })
export class SparqlModule {}
