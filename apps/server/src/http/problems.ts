import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyBaseLogger, FastifyReply } from 'fastify';
import { isTransient } from '#libs/database';
import { errorCodeOf, messageOf, Unavailable } from '#libs/errors';
import { UnknownPosition } from '#libs/event-log';
import { type Fault, Refusal, type RefusalCode } from '#libs/vault';
import { RateLimited } from '../trust/rate-limits.js';

const STATUSES: Readonly<Record<RefusalCode, number>> = {
  unreadable: 400,
  'invalid-parameter': 400,
  unauthenticated: 401,
  forbidden: 403,
  'not-found': 404,
  'not-acceptable': 406,
  'already-exists': 409,
  'last-admin-key': 409,
  'wrong-state': 409,
  retracted: 409,
  withdrawn: 410,
  redacted: 410,
  'stale-revision': 412,
  'too-large': 413,
  'unsupported-media-type': 415,
  'range-not-satisfiable': 416,
  invalid: 422,
  'unknown-format': 422,
  'unreadable-file': 422,
  'file-refused': 422,
  'idempotency-key-reused': 422,
  'rate-limited': 429,
  'view-behind': 503,
  unavailable: 503,
};

/** RFC 9457. */
export interface Problem {
  readonly status: number;
  readonly title: string;
  readonly detail: string;
  readonly code: RefusalCode | 'internal';
  readonly errors?: readonly Fault[];
}

/** An error that nobody expected is logged, and the client learns nothing of its insides. */
export function problemOf(error: unknown, log: FastifyBaseLogger): Problem {
  const refusal = refusalBehind(error);
  if (!refusal) {
    log.error({ err: error }, 'failed');
    return { status: 500, title: 'Internal Server Error', detail: "The server's log has the cause.", code: 'internal' };
  }
  if (refusal !== error && refusal.code === 'unavailable') log.warn({ cause: messageOf(error) }, 'unavailable');
  return problemOfRefusal(refusal);
}

export function problemOfRefusal({ code, message: detail, faults }: Refusal): Problem {
  const status = STATUSES[code];
  return { status, title: STATUS_CODES[status] ?? code, detail, code, errors: faults.length > 0 ? faults : undefined };
}

function refusalBehind(error: unknown): Refusal | undefined {
  if (error instanceof Refusal) return error;
  if (error instanceof UnknownPosition) return new Refusal('invalid-parameter', error.message);
  if (error instanceof Unavailable) return new Refusal('unavailable', `${error.store} is not available. Try again.`);
  if (isTransient(error)) return new Refusal('unavailable', 'The database is not available. Try again.');
  if (errorCodeOf(error) === 'ENOSPC') return new Refusal('unavailable', "The server's disk is full.");

  // What Nest or Fastify turned down before it reached a controller.
  const status =
    error instanceof HttpException ? error.getStatus() : (error as { statusCode?: number } | null)?.statusCode;
  if (!status || status >= 500) return undefined;
  const code = (Object.keys(STATUSES) as RefusalCode[]).find((known) => STATUSES[known] === status) ?? 'unreadable';
  return new Refusal(
    code,
    status === 404 ? 'There is no such route. /docs lists those that there are.' : messageOf(error),
  );
}

export function sendProblem(reply: FastifyReply, error: unknown): void {
  const problem = problemOf(error, reply.log);
  announce(reply, problem, error);
  void reply.type('application/problem+json').send(JSON.stringify(problem));
}

/** Sets the status, and the headers that go with it. */
export function announce(reply: FastifyReply, problem: Problem, error: unknown): void {
  if (problem.status === 401) reply.header('WWW-Authenticate', 'Bearer');
  if (problem.status === 503) reply.header('Retry-After', '1');
  if (error instanceof RateLimited) reply.header('Retry-After', String(error.seconds));
  reply.status(problem.status);
}

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    sendProblem(host.switchToHttp().getResponse<FastifyReply>(), error);
  }
}
