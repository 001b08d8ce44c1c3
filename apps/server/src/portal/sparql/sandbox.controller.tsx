import { Get } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { sparqlRequestOf } from '../../sparql/protocol.js';
import { RunSparql } from '../../sparql/run-sparql.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { type Answer, Visit } from '../frame/visit.js';
import { SandboxPage } from './sandbox-page.js';

const ACCEPT = 'application/sparql-results+json, text/turtle';

@PageController('query')
export class SandboxController {
  constructor(private readonly queries: QueryBus) {}

  @Get()
  async sandbox(@TheVisit() visit: Visit): Promise<Answer> {
    const query = visit.parameter('query');
    if (!query) return <SandboxPage />;
    const run = async (): Promise<VNode> => {
      const request = sparqlRequestOf([['query', query]], ACCEPT, visit.reply);
      return <SandboxPage result={await this.queries.execute(new RunSparql(visit.visitor, request))} />;
    };
    return visit.attempt(run, () => <SandboxPage />);
  }
}
