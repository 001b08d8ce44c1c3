// One request and its answer. It is on node:http because fetch gives up after five minutes, which a large file needs.
import { type ClientRequest, type IncomingHttpHeaders, type IncomingMessage, request as requestHttp } from 'node:http';
import { type RequestOptions as NodeOptions, request as requestHttps } from 'node:https';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { Redirected, Refused, Unreachable } from './errors.js';
import type { Problem } from './types.js';

export interface ClientOptions {
  /** Such as `https://vault.example.org`. */
  readonly url: string;
  /** A key or a token. Public data needs none. */
  readonly key?: string;
  /** How often a request is sent again, where that is safe. The default is 6. */
  readonly retries?: number;
  /** How long the connection may be silent. The default is a minute, and 0 is for ever. */
  readonly timeoutMs?: number;
  /** Aborts all that the client does. */
  readonly signal?: AbortSignal;
  /** Handed to Node, for an agent, a CA or a client certificate. */
  readonly connection?: NodeOptions;
}

export type Parameters = Readonly<Record<string, string | number | boolean | readonly string[] | undefined>>;

export interface RequestOptions {
  readonly parameters?: Parameters;
  /** Without an `accept`, JSON is asked for. */
  readonly headers?: Readonly<Record<string, string | undefined>>;
  /** A stream is sent once only. */
  readonly body?: string | Readable;
}

export interface Answer {
  readonly headers: IncomingHttpHeaders;
  /** It must be read to its end, or left by `return`. It fails if the answer breaks off. */
  readonly body: AsyncGenerator<Buffer>;
}

const GATEWAY_FAILURES = [502, 503, 504];
const MOST_REDIRECTS = 5;

export async function exchange(
  client: ClientOptions,
  method: string,
  path: string,
  options: RequestOptions,
): Promise<Answer> {
  const headers = headersOf(client, options);
  for (let [url, redirects] = [urlOf(client, path, options.parameters), 0]; ; redirects++) {
    const request = send(client, method, url, headers, options.body);
    const response = await new Promise<IncomingMessage>((resolve, reject) =>
      request.once('response', resolve).on('error', reject),
    ).catch((cause: NodeJS.ErrnoException) => {
      throw new Unreachable(`No answer from ${client.url}: ${cause.message || cause.code}.`, { cause });
    });
    const {
      statusCode = 0,
      headers: { location },
    } = response;
    if (statusCode < 300 || statusCode >= 400 || !location) return judge(response, request, client.url, headers.accept);

    request.destroy();
    const next = new URL(location, url);
    if (method !== 'GET' || next.origin !== url.origin || redirects === MOST_REDIRECTS) throw new Redirected(next.href);
    url = next;
  }
}

async function judge(response: IncomingMessage, request: ClientRequest, url: string, accept = ''): Promise<Answer> {
  const { statusCode = 0, headers } = response;
  const type = headers['content-type'] ?? '';
  const body = chunksOf(response, request, url);
  if (type.includes('problem+json'))
    throw new Refused(JSON.parse(await text(body)) as Problem, Number(headers['retry-after']) || undefined);
  const isAsAsked = /[*,;]/.test(accept) || type.includes(accept.includes('json') ? 'json' : accept);
  if (statusCode < 300 && isAsAsked) return { headers, body };
  request.destroy();
  const message = `${url} does not answer like a Heritage Vault (status ${statusCode}).`;
  throw GATEWAY_FAILURES.includes(statusCode) ? new Unreachable(message) : new Error(message);
}

function urlOf(client: ClientOptions, path: string, parameters: Parameters = {}): URL {
  const url = new URL(client.url.replace(/\/$/, '') + path);
  for (const [name, values] of Object.entries(parameters)) {
    for (const value of [values ?? []].flat()) url.searchParams.append(name, String(value));
  }
  return url;
}

function headersOf({ key }: ClientOptions, { body, headers = {} }: RequestOptions): Record<string, string> {
  const usual = {
    accept: 'application/json',
    authorization: key && `Bearer ${key}`,
    'content-type': body && (typeof body === 'string' ? 'application/json' : 'application/octet-stream'),
  };
  const all = [...Object.entries(usual), ...Object.entries(headers)];
  return Object.fromEntries(all.flatMap(([name, value]) => (value ? [[name.toLowerCase(), value]] : [])));
}

function send(
  client: ClientOptions,
  method: string,
  url: URL,
  headers: Record<string, string>,
  body?: string | Readable,
): ClientRequest {
  const { timeoutMs = 60_000, connection, signal } = client;
  const request = (url.protocol === 'https:' ? requestHttps : requestHttp)(url, {
    ...connection,
    method,
    headers,
    signal,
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
