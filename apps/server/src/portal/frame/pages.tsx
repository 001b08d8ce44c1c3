import {
  applyDecorators,
  type ArgumentsHost,
  type CallHandler,
  Controller,
  createParamDecorator,
  type ExceptionFilter,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  UseFilters,
  UseInterceptors,
} from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { isValidElement, type VNode } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { map, type Observable } from 'rxjs';
import { KnowsSessions } from '../../http/authentication.js';
import { announce, problemOf } from '../../http/problems.js';
import { Publisher } from '../../publisher.js';
import { Gate } from '../../trust/gate.js';
import { SignInPage } from '../sign-in/sign-in-page.js';
import { refuseIfFromOtherSite, refuseIfWithoutToken } from './forgery.js';
import { Posted } from './posted.js';
import { ProblemPage } from './problem-page.js';
import { SeeOther, Visit, VisitContext } from './visit.js';

const POLICY = [
  "default-src 'none'",
  ...['script', 'style', 'font', 'img', 'media', 'connect'].map((kind) => `${kind}-src 'self'`),
  "form-action 'self'",
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

const visits = new WeakMap<FastifyRequest, Visit>();

/** Stands around every route of the portal: it checks forms, and turns components and errors into pages. */
@Injectable()
export class Pages implements NestInterceptor, ExceptionFilter {
  constructor(
    private readonly publisher: Publisher,
    private readonly gate: Gate,
  ) {}

  visitOf(request: FastifyRequest, reply: FastifyReply): Visit {
    const visit =
      visits.get(request) ??
      new Visit(request, reply, { name: this.publisher.name, hasProvider: !!this.gate.provider?.codeFlow });
    visits.set(request, visit);
    return visit;
  }

  render(visit: Visit, page: VNode): string {
    const markup = renderToString(<VisitContext.Provider value={visit}>{page}</VisitContext.Provider>);
    const { reply, viewer } = visit;
    const varying = new Set([...String(reply.getHeader('Vary')).split(', '), 'Accept-Language', 'Cookie']);
    reply.type('text/html; charset=utf-8').headers({
      'Content-Security-Policy': POLICY,
      'Referrer-Policy': 'same-origin',
      'Cache-Control': viewer ? 'no-store' : 'no-cache',
      Vary: [...varying].join(', '),
    });
    return `<!doctype html>${markup}`;
  }

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const visit = this.visitIn(context);
    const { request, reply } = visit;
    reply.status(200);
    if (request.method === 'POST') {
      refuseIfFromOtherSite(visit);
      visit.form = await Posted.read(request, reply);
      refuseIfWithoutToken(visit);
    }
    return next.handle().pipe(
      map((answer: unknown) => {
        if (answer instanceof SeeOther) return void reply.status(303).header('Location', answer.url);
        return isValidElement(answer) ? this.render(visit, answer) : answer;
      }),
    );
  }

  catch(error: unknown, host: ArgumentsHost): void {
    const visit = this.visitIn(host);
    const problem = problemOf(error, visit.reply.log);
    announce(visit.reply, problem, error);
    const page = problem.status === 401 ? <SignInPage next={visit.here} /> : <ProblemPage problem={problem} />;
    void visit.reply.send(this.render(visit, page));
  }

  private visitIn(host: ArgumentsHost): Visit {
    const http = host.switchToHttp();
    return this.visitOf(http.getRequest<FastifyRequest>(), http.getResponse<FastifyReply>());
  }
}

/** Its methods return a component, or `SeeOther`. */
export const PageController = (path = ''): ClassDecorator =>
  applyDecorators(Controller(path), ApiExcludeController(), KnowsSessions(), UseInterceptors(Pages), UseFilters(Pages));

export const TheVisit = createParamDecorator((_: unknown, context: ExecutionContext) =>
  visits.get(context.switchToHttp().getRequest<FastifyRequest>()),
);
