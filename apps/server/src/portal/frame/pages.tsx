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
import { map, type Observable, of } from 'rxjs';
import { Projector } from '#libs/projector';
import { Refusal } from '#libs/vault';
import { KnowsSessions, visitorOf } from '../../http/authentication.js';
import { isMultipartForm } from '../../http/body.js';
import { announce, problemOf } from '../../http/problems.js';
import { Publisher } from '../../publisher.js';
import { Gate } from '../../trust/gate.js';
import { ResendPage } from '../sign-in/resend-page.js';
import { SignInPage } from '../sign-in/sign-in-page.js';
import { hasOwnToken, isFromOwnSite } from './forgery.js';
import { Posted } from './posted.js';
import { ProblemPage } from './problem-page.js';
import { SeeOther, type Site, Visit, VisitContext } from './visit.js';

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
  private readonly site: Site;

  constructor({ name }: Publisher, { provider }: Gate, { patienceMs }: Projector) {
    this.site = { name, hasProvider: !!provider?.codeFlow, patienceMs: patienceMs / 3 };
  }

  visitOf(request: FastifyRequest, reply: FastifyReply): Visit {
    const visit = visits.get(request) ?? new Visit(request, reply, this.site);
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
      // With no-store, the way back would lose what was typed. Signing out clears the browser's copies.
      'Cache-Control': visit.isSecret ? 'no-store' : viewer ? 'private, no-cache' : 'no-cache',
      Vary: [...varying].join(', '),
    });
    return `<!doctype html>${markup}`;
  }

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const visit = this.visitIn(context);
    const { request, reply } = visit;
    reply.status(200);
    if (request.method === 'POST') {
      if (!isFromOwnSite(visit)) throw new Refusal('forbidden', 'This form was sent from another site.');
      visit.form = await Posted.read(request, reply);
      if (!hasOwnToken(visit)) {
        if (!canResend(visit))
          throw new Refusal('forbidden', 'This form belongs to an earlier session. Go back and reload it.');
        reply.status(403);
        return of(this.render(visit, <ResendPage />));
      }
    }
    return next.handle().pipe(
      map((answer: unknown) => {
        if (answer instanceof SeeOther) return void reply.status(303).header('Location', answer.url);
        return isValidElement(answer) ? this.render(visit, answer) : answer;
      }),
    );
  }

  async catch(error: unknown, host: ArgumentsHost): Promise<void> {
    const visit = this.visitIn(host);
    const problem = problemOf(error, visit.reply.log);
    announce(visit.reply, problem, error);
    const page = problem.status === 401 ? await signInFor(visit) : <ProblemPage problem={problem} />;
    void visit.reply.send(this.render(visit, page));
  }

  private visitIn(host: ArgumentsHost): Visit {
    const http = host.switchToHttp();
    return this.visitOf(http.getRequest<FastifyRequest>(), http.getResponse<FastifyReply>());
  }
}

/** A file cannot be kept in a page, and a key must not be. */
const canResend = ({ request, url }: Visit): boolean =>
  request.method === 'POST' && !isMultipartForm(request) && url.pathname !== '/sign-in';

async function signInFor(visit: Visit): Promise<VNode> {
  const { request, reply } = visit;
  const isWorthKeeping = canResend(visit) && !!visitorOf(request) && isFromOwnSite(visit);
  const form = isWorthKeeping && (await Posted.read(request, reply).catch(() => undefined));
  if (!form) return <SignInPage next={visit.here} />;
  visit.form = form;
  return <ResendPage />;
}

/** Its methods return a component, or `SeeOther`. */
export const PageController = (path = ''): ClassDecorator =>
  applyDecorators(Controller(path), ApiExcludeController(), KnowsSessions(), UseInterceptors(Pages), UseFilters(Pages));

export const TheVisit = createParamDecorator((_: unknown, context: ExecutionContext) =>
  visits.get(context.switchToHttp().getRequest<FastifyRequest>()),
);
