import { randomUUID } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { visitorOf } from './authentication.js';

/** Probes and scrapes would drown all else. */
const ROUTINE = /^\/(health\/|metrics$)/;

/** That of a proxy or a client is kept, if it is plain enough, so that one request can be followed through both. */
export function requestIdOf({ headers }: IncomingMessage): string {
  const given = headers['x-request-id'];
  return typeof given === 'string' && /^[\w.:-]{1,100}$/.test(given) ? given : randomUUID();
}

export interface Answered {
  readonly method: string;
  /** The pattern, of which there are few, rather than the path. */
  readonly route: string;
  readonly status: number;
  readonly seconds: number;
}

/** Writes one line when the answer has ended or broken off. The query is left out, for it may hold anything. */
export function logWhenAnswered(request: FastifyRequest, reply: FastifyReply, then?: (answer: Answered) => void): void {
  const began = performance.now();
  reply.header('X-Request-Id', request.id);
  reply.raw.once('close', () => {
    const { method, url, routeOptions, log } = request;
    const [status, ms] = [reply.statusCode, performance.now() - began];
    const path = url.split('?', 1)[0]?.slice(0, 500) ?? '';
    const line = { method, path, status, ms: Math.round(ms), agent: visitorOf(request)?.viewer?.id };
    log[ROUTINE.test(path) ? 'debug' : 'info'](line, reply.raw.writableFinished ? 'answered' : 'broken off');
    then?.({ method, route: routeOptions?.url ?? 'none', status, seconds: ms / 1000 });
  });
}
