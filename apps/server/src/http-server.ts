import 'reflect-metadata';
import { type IncomingMessage, STATUS_CODES } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { type FastifyReply, type FastifyRequest, LogController } from 'fastify';
import { errorCodeOf } from '#libs/errors';
import { Refusal } from '#libs/vault';
import { type Address, explain, urlOf } from './address.js';
import { AppModule } from './app.module.js';
import { Metrics } from './health/metrics.js';
import { crossOriginHeadersFor } from './http/cross-origin.js';
import { serveOpenApi } from './http/openapi.js';
import { problemOfRefusal, sendProblem } from './http/problems.js';
import { logWhenAnswered, requestIdOf } from './http/request-log.js';
import type { Logger } from './logger.js';
import type { Shutdown } from './shutdown.js';

/** The longest local ID takes 9 kB in a URL. */
const LARGEST_HEAD = 65_536;
const GRACE_MS = 15_000;

export interface HttpSettings extends Address {
  /** Without it, only health and metrics are served. */
  readonly servesApi: boolean;
  /** Those whose `X-Forwarded-For` is believed. */
  readonly trustedProxies?: readonly string[];
  readonly logger: Logger;
}

/** Returns the URL. On shutdown, requests under way are given some time to end. */
export async function listen(settings: HttpSettings, services: readonly object[], shutdown: Shutdown): Promise<string> {
  const { servesApi, logger, trustedProxies, ...address } = settings;
  const { tls } = address;
  const http = { maxHeaderSize: LARGEST_HEAD };
  // A client's certificate is judged by the registry rather than by who has signed it: see trust/gate.ts.
  const https = tls && {
    ...http,
    cert: tls.certificate,
    key: tls.key,
    requestCert: tls.asksForCertificates,
    rejectUnauthorized: false,
  };
  const adapter = new FastifyAdapter({
    ...(https ? { https } : { http }),
    trustProxy: trustedProxies ? [...trustedProxies] : false,
    routerOptions: { maxParamLength: LARGEST_HEAD },
    // The IRI of a container must end in a slash, and a route of Nest cannot.
    rewriteUrl: ({ url = '' }: IncomingMessage) => url.replace(/^(\/annotations\/[^/?]+)\/(?=\?|$)/, '$1'),
    return503OnClosing: false,
    loggerInstance: logger,
    logController: new LogController({ disableRequestLogging: true, requestIdLogLabel: 'requestId' }),
    genReqId: requestIdOf,
    frameworkErrors: (error: Error, request: FastifyRequest, reply: FastifyReply) => {
      logWhenAnswered(request, reply);
      sendProblem(reply, error);
    },
    clientErrorHandler: refuseConnection,
  });
  const fastify = adapter.getInstance();
  // Bodies are read by the routes that want them: see http/body.ts.
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', (_request, _body, done) => done(null));
  fastify.addHook('onRequest', (request, reply, done) => {
    logWhenAnswered(request, reply, (answer) => metrics.noteAnswer(answer));
    reply.headers({ Vary: 'Accept, Authorization', 'Cache-Control': 'no-cache', 'X-Content-Type-Options': 'nosniff' });
    reply.headers(crossOriginHeadersFor(request.url));
    if (shutdown.signal.aborted) sendProblem(reply, new Refusal('unavailable', 'The server is stopping.'));
    else done();
  });

  const options = { logger: ['error' as const], bodyParser: false, abortOnError: false };
  const app = await NestFactory.create<NestFastifyApplication>(
    AppModule.around([...services, shutdown], servesApi),
    adapter,
    options,
  );
  const metrics = app.get(Metrics);
  if (servesApi) serveOpenApi(app);
  shutdown.defer(async () => {
    const sweeper = setInterval(() => fastify.server.closeIdleConnections(), 50);
    const deadline = setTimeout(() => fastify.server.closeAllConnections(), GRACE_MS);
    await app.close().finally(() => [sweeper, deadline].forEach(clearTimeout));
  });
  await app.listen(address.port, address.host).catch((error: unknown) => Promise.reject(explain(error, address)));
  return urlOf({ ...address, port: (fastify.server.address() as AddressInfo).port });
}

/** For what is not even HTTP. */
function refuseConnection(error: Error, socket: Socket): void {
  const isTooLong = errorCodeOf(error) === 'HPE_HEADER_OVERFLOW';
  const problem = problemOfRefusal(
    isTooLong
      ? new Refusal('too-large', `The URL and the headers may be ${LARGEST_HEAD / 1024} KiB at most.`)
      : new Refusal('unreadable', `The request is not valid HTTP (${error.message}). Is the URL percent-encoded?`),
  );
  const head = `HTTP/1.1 ${problem.status} ${STATUS_CODES[problem.status]}\r\nContent-Type: application/problem+json\r\nConnection: close`;
  if (socket.writable) socket.write(`${head}\r\n\r\n${JSON.stringify(problem)}`);
  socket.destroySoon();
}
