import { stringifySetCookie } from 'cookie';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { createContext, type VNode } from 'preact';
import { useContext } from 'preact/hooks';
import { hashOfSecret, type Viewer } from '#libs/access';
import type { Registry } from '#libs/vault';
import type { Viewpoint } from '#projections/search';
import { type Caller, callerOf, type Visitor, visitorOf } from '../../http/authentication.js';
import { languagesIn } from '../../http/languages.js';
import { parametersOf } from '../../http/parameters.js';
import { type Problem, problemOf } from '../../http/problems.js';
import { viewpointOf } from '../../search/viewpoint.js';
import { cookieOf, SESSION_COOKIE } from '../../trust/credentials.js';
import { WORDS, type Words } from '../words/words.js';
import { Posted } from './posted.js';
import { type Changes, localPathOf, urlOf } from './urls.js';

export const PREFERENCES = { language: ['en', 'pl'], theme: ['auto', 'light', 'dark'] } as const;

export interface Site {
  readonly name: string;
  readonly hasProvider: boolean;
  /** How long a page waits for a part that it can do without. */
  readonly patienceMs: number;
}

/** The way on after a form has done its work. */
export class SeeOther {
  constructor(readonly url: string) {}
}

export type Answer = VNode | SeeOther;

/** One request for a page. Components reach it by `useVisit`. */
export class Visit {
  readonly t: Words;
  readonly theme: string;
  readonly url: URL;
  form = new Posted();
  /** Why the form was not accepted. */
  problem?: Problem;
  /** Whether the page shows what no browser may keep. */
  isSecret = false;

  constructor(
    readonly request: FastifyRequest,
    readonly reply: FastifyReply,
    readonly site: Site,
  ) {
    const asked = [cookieOf(request, 'hv_language'), ...languagesIn(request.headers['accept-language'])];
    const language = asked.flatMap((tag) => PREFERENCES.language.find((each) => each === tag?.split('-')[0]) ?? [])[0];
    this.t = WORDS[language ?? 'en'];
    this.theme = PREFERENCES.theme.find((each) => each === cookieOf(request, 'hv_theme')) ?? 'auto';
    this.url = new URL(request.url, 'http://vault');
  }

  get viewer(): Viewer {
    return visitorOf(this.request)?.viewer;
  }

  get visitor(): Visitor {
    const visitor = visitorOf(this.request);
    if (!visitor) throw new Error('The visitor was turned away at the gate.');
    return visitor;
  }

  get caller(): Caller {
    return callerOf(this.visitor);
  }

  get registry(): Registry {
    return this.visitor.registry;
  }

  get viewpoint(): Viewpoint {
    return viewpointOf(this.visitor, { lang: this.t.language }, this.reply);
  }

  /** Another site can make a browser send the session's cookie, and cannot learn this. */
  get formToken(): string | undefined {
    const session = this.viewer && cookieOf(this.request, SESSION_COOKIE);
    return session && hashOfSecret(`form ${session}`);
  }

  /** The page to come back to, which after a form is the one that held it. */
  get here(): string {
    const { method, headers } = this.request;
    const { pathname, search } =
      method === 'POST' ? (URL.parse(headers.referer ?? '') ?? new URL('http://vault')) : this.url;
    return localPathOf(pathname + search);
  }

  parameter(name: string): string | undefined {
    return this.url.searchParams.get(name) || undefined;
  }

  /** The query string, checked as the API would. */
  parameters<Dto extends object>(Class: new () => Dto, others: object = {}): Dto {
    return parametersOf(Class, { ...(this.request.query as object), ...others });
  }

  /** This page's address with other parameters, at the start of its list. */
  urlWith(changes: Changes, path = this.url.pathname): string {
    const names = [...this.url.searchParams.keys()];
    const own = Object.fromEntries(names.map((name) => [name, this.url.searchParams.getAll(name)]));
    return urlOf(path, { ...own, cursor: undefined, notice: undefined, ...changes });
  }

  /** No seconds delete it. */
  setCookie(name: string, value: string, seconds: number): void {
    const { protocol, host } = this.request;
    const secure = protocol === 'https' || visitorOf(this.request)?.registry.baseUrl === `https://${host}`;
    const cookie = stringifySetCookie({
      name,
      value,
      maxAge: seconds,
      path: '/',
      httpOnly: true,
      sameSite: 'lax',
      secure,
    });
    this.reply.header('Set-Cookie', cookie);
  }

  /** If the work is refused, the form is shown again with what was typed and what is wrong with it. */
  async attempt(work: () => Promise<Answer>, showAgain: () => Promise<VNode> | VNode): Promise<Answer> {
    try {
      return await work();
    } catch (error) {
      this.problem = problemOf(error, this.reply.log);
      this.reply.status(this.problem.status);
      return showAgain();
    }
  }
}

export const VisitContext = createContext<Visit | undefined>(undefined);

export function useVisit(): Visit {
  const visit = useContext(VisitContext);
  if (!visit) throw new Error('A page is rendered by Pages.');
  return visit;
}

export const useWords = (): Words => useVisit().t;
