import 'reflect-metadata';
import { once } from 'node:events';
import { STATUS_CODES } from 'node:http';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import type { FastifyReply } from 'fastify';
import { errorCodeOf, messageOf } from '#libs/errors';
import { Refusal } from '#libs/vault';
import { AppModule } from './app.module.js';
import { serveOpenApi } from './http/openapi.js';
import { problemOf, sendProblem } from './http/problems.js';
import type { Shutdown } from './shutdown.js';

export interface Address {
  readonly host: string;
  readonly port: number;
}

/** The longest local ID takes 9 kB in a URL. */
const LARGEST_HEAD = 65_536;
const GRACE_MS = 15_000;

export function urlOf({ host, port }: Address): string {
  const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  return `http://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
}

/** Fails early, before a new vault would record this address as its base URL. */
export async function checkAddress(address: Address): Promise<void> {
  const probe = createServer((socket) => socket.destroy()).listen(address);
  await once(probe, 'listening').catch((error: unknown) => Promise.reject(explain(error, address)));
  await once(probe.close(), 'close');
}

/** Returns the URL. On shutdown, requests under way are given some time to end. */
export async function listen(address: Address, services: readonly object[], shutdown: Shutdown): Promise<string> {
  const adapter = new FastifyAdapter({
    http: { maxHeaderSize: LARGEST_HEAD },
    routerOptions: { maxParamLength: LARGEST_HEAD },
    return503OnClosing: false,
    frameworkErrors: (error: Error, _: unknown, reply: FastifyReply) => sendProblem(reply, error),
    clientErrorHandler: refuseConnection,
  });
  const fastify = adapter.getInstance();
  // Bodies are read by the routes that want them: see http/body.ts.
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', (_request, _body, done) => done(null));
  fastify.addHook('onRequest', (_request, reply, done) => {
    reply.headers({ Vary: 'Accept, Authorization', 'Cache-Control': 'no-cache', 'X-Content-Type-Options': 'nosniff' });
    if (shutdown.signal.aborted) sendProblem(reply, new Refusal('unavailable', 'The server is stopping.'));
    else done();
  });

  const options = { logger: ['error' as const], bodyParser: false, abortOnError: false };
  const app = await NestFactory.create<NestFastifyApplication>(
    AppModule.around([...services, shutdown]),
    adapter,
    options,
  );
  serveOpenApi(app);
  shutdown.defer(async () => {
    const sweeper = setInterval(() => fastify.server.closeIdleConnections(), 50);
    const deadline = setTimeout(() => fastify.server.closeAllConnections(), GRACE_MS);
    await app.close().finally(() => [sweeper, deadline].forEach(clearTimeout));
  });
  await app.listen(address.port, address.host).catch((error: unknown) => Promise.reject(explain(error, address)));
  return urlOf({ host: address.host, port: (fastify.server.address() as AddressInfo).port });
}

/** For what is not even HTTP. */
function refuseConnection(error: Error, socket: Socket): void {
  const isTooLong = errorCodeOf(error) === 'HPE_HEADER_OVERFLOW';
  const problem = problemOf(
    isTooLong
      ? new Refusal('too-large', `The URL and the headers may be ${LARGEST_HEAD / 1024} KiB at most.`)
      : new Refusal('unreadable', `The request is not valid HTTP (${error.message}). Is the URL percent-encoded?`),
  );
  const head = `HTTP/1.1 ${problem.status} ${STATUS_CODES[problem.status]}\r\nContent-Type: application/problem+json\r\nConnection: close`;
  if (socket.writable) socket.write(`${head}\r\n\r\n${JSON.stringify(problem)}`);
  socket.destroySoon();
}

function explain(cause: unknown, { host, port }: Address): Error {
  const explanations: Record<string, string> = {
    EADDRINUSE: `Port ${port} on ${host} is already in use. Stop what listens there, or choose another with --port.`,
    EACCES: `This user may not listen on port ${port}. Choose one above 1023 with --port.`,
  };
  const fallback = `Cannot listen on ${host} (${messageOf(cause)}). Choose an address of this machine with --host.`;
  return new Error(explanations[errorCodeOf(cause) ?? ''] ?? fallback, { cause });
}
