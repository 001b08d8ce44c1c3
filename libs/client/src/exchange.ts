// One request and its answer. It is on node:http because fetch gives up after five minutes, which a large file needs.
import { type ClientRequest, type IncomingHttpHeaders, type IncomingMessage, request as requestHttp } from 'node:http';
import { type RequestOptions as NodeOptions, request as requestHttps } from 'node:https';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { Refused, Unreachable } from './errors.js';
import type { Problem } from './types.js';

export interface ClientOptions {
  /** Such as `https://vault.example.org`. */
  readonly url: string;
  /** A key or a token. Public data needs none. */
  readonly key?: string;
  /** How often a request is sent again, where that is safe. The default is 6, which outlasts about 15 seconds. */
  readonly retries?: number;
  /** How long the connection may be silent. The default is a minute, and 0 is for ever. */
  readonly timeoutMs?: number;
  /** Handed to Node, for an agent, a CA or a client certificate. */
  readonly connection?: NodeOptions;
}

export type Parameters = Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;

export interface RequestOptions {
  readonly parameters?: Parameters;
  readonly headers?: Readonly<Record<string, string | undefined>>;
  /** A stream is sent once only. */
  readonly body?: string | Readable;
  readonly accept?: string;
}

export interface Answer {
  readonly headers: IncomingHttpHeaders;
  /** It must be read to its end, or left by `return`. It fails if the answer breaks off. */
  readonly body: AsyncGenerator<Buffer>;
}

const GATEWAY_FAILURES = [502, 503, 504];

export async function exchange(
  client: ClientOptions,
  method: string,
  path: string,
  options: RequestOptions,
): Promise<Answer> {
  const { accept = 'application/json' } = options;
  const request = send(client, method, path, { ...options, accept });
  const response = await new Promise<IncomingMessage>((resolve, reject) =>
    request.once('response', resolve).on('error', reject),
  ).catch((cause: NodeJS.ErrnoException) => {
    throw new Unreachable(`No answer from ${client.url}: ${cause.message || cause.code}.`, { cause });
  });

  const { statusCode = 0, headers } = response;
  const type = headers['content-type'] ?? '';
  const body = chunksOf(response, request, client.url);
  if (type.includes('problem+json'))
    throw new Refused(JSON.parse(await text(body)) as Problem, Number(headers['retry-after']) || undefined);
  if (statusCode < 300 && type.includes(accept.includes('json') ? 'json' : accept)) return { headers, body };
  request.destroy();
  const message = `${client.url} does not answer like a Heritage Vault (status ${statusCode}).`;
  throw GATEWAY_FAILURES.includes(statusCode) ? new Unreachable(message) : new Error(message);
}

function send(client: ClientOptions, method: string, path: string, options: RequestOptions): ClientRequest {
  const { key, timeoutMs = 60_000, connection } = client;
  const { parameters = {}, body, accept } = options;
  const url = new URL(client.url.replace(/\/$/, '') + path);
  for (const [name, values] of Object.entries(parameters)) {
    for (const value of [values ?? []].flat()) url.searchParams.append(name, String(value));
  }
  const headers = Object.entries({
    accept,
    authorization: key && `Bearer ${key}`,
    'content-type': body && (typeof body === 'string' ? 'application/json' : 'application/octet-stream'),
    ...options.headers,
  }).filter(([, value]) => value);

  const request = (url.protocol === 'https:' ? requestHttps : requestHttp)(url, {
    ...connection,
    method,
    headers: Object.fromEntries(headers),
    timeout: timeoutMs,
  });
  if (timeoutMs > 0)
    request.once('timeout', () => request.destroy(new Error(`it was silent for ${timeoutMs / 1000} s`)));
  if (typeof body === 'object') body.once('error', (error) => request.destroy(error)).pipe(request);
  else request.end(body);
  return request;
}

async function* chunksOf(response: IncomingMessage, request: ClientRequest, url: string): AsyncGenerator<Buffer> {
  try {
    yield* response as AsyncIterable<Buffer>;
  } catch (cause) {
    throw new Unreachable(`The answer from ${url} broke off.`, { cause });
  } finally {
    if (!response.complete || !request.writableFinished) request.destroy();
  }
}
