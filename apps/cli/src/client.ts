import { X509Certificate } from 'node:crypto';
import { type ClientRequest, type IncomingHttpHeaders, type IncomingMessage, request as requestHttp } from 'node:http';
import { request as requestHttps } from 'node:https';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import type { ConnectionOptions, PeerCertificate } from 'node:tls';
import type { Problem } from '#apps/server';
import type { Page } from '#libs/paging';
import { Refused, Unreachable } from './failures.js';
import { tell } from './output.js';

/** Longer than a server waits for a view or a store. */
const USUAL_WAIT_MS = 20_000;

export type Parameters = Record<string, string | number | boolean | readonly string[] | undefined>;

function pinnedTo(pem: string): ConnectionOptions {
  const checkServerIdentity = (_: string, { raw }: PeerCertificate): Error | undefined =>
    raw.equals(new X509Certificate(pem).raw)
      ? undefined
      : new Error('it shows another certificate than the server of this data folder');
  return { ca: pem, allowPartialTrustChain: true, checkServerIdentity };
}

/** The HTTP API. It is on node:http because fetch gives up on an answer after five minutes, which a large file needs. */
export class Client {
  /** @param certificate the only one that the server may show, whatever name it bears and whoever has signed it */
  constructor(
    readonly url: string,
    private readonly key?: string,
    private readonly certificate?: string,
  ) {}

  get<Answer>(path: string, parameters: Parameters = {}): Promise<Answer> {
    return this.json(this.send('GET', path, parameters));
  }

  post<Answer>(path: string, body: object, parameters: Parameters = {}): Promise<Answer> {
    return this.json(this.send('POST', path, parameters, JSON.stringify(body)));
  }

  put<Answer>(path: string, body: object): Promise<Answer> {
    return this.json(this.send('PUT', path, {}, JSON.stringify(body)));
  }

  delete<Answer>(path: string): Promise<Answer> {
    return this.json(this.send('DELETE', path, {}));
  }

  patch<Answer>(path: string, body: object): Promise<Answer> {
    return this.json(this.send('PATCH', path, {}, JSON.stringify(body)));
  }

  upload<Answer>(path: string, parameters: Parameters, file: Readable): Promise<Answer> {
    return this.json(this.send('POST', path, parameters, file));
  }

  /** The first items of a list. */
  async list<Item>(
    path: string,
    most = Infinity,
    parameters: Parameters = {},
  ): Promise<Pick<Page<Item>, 'items' | 'total'>> {
    const items: Item[] = [];
    for (let cursor: string | undefined; ;) {
      const page = await this.get<Page<Item>>(path, { ...parameters, cursor, limit: Math.min(most, 1000) });
      items.push(...page.items);
      if (!page.next || items.length >= most) return { items, total: page.total };
      cursor = page.next;
    }
  }

  async send(method: string, path: string, parameters: Parameters, body?: string | Readable): Promise<string> {
    return text((await this.open(method, path, { parameters, body })).body);
  }

  /** The body must be read to its end, or left by `return`. It fails if the answer breaks off. */
  async open(
    method: string,
    path: string,
    {
      parameters = {},
      body,
      accept = 'application/json',
    }: { parameters?: Parameters; body?: string | Readable; accept?: string },
  ): Promise<{ headers: IncomingHttpHeaders; body: AsyncGenerator<Buffer> }> {
    const url = new URL(this.url + path);
    for (const [name, values] of Object.entries(parameters)) {
      for (const value of [values ?? []].flat()) url.searchParams.append(name, String(value));
    }
    const headers = {
      accept,
      ...(body && { 'content-type': typeof body === 'string' ? 'application/json' : 'application/octet-stream' }),
      ...(this.key && { authorization: `Bearer ${this.key}` }),
    };

    const request = (url.protocol === 'https:' ? requestHttps : requestHttp)(url, {
      method,
      headers,
      agent: false,
      ...(this.certificate && pinnedTo(this.certificate)),
    });
    const answered = new Promise<IncomingMessage>((resolve, reject) =>
      request.once('response', resolve).on('error', reject),
    );
    if (typeof body === 'object') body.once('error', (error) => request.destroy(error)).pipe(request);
    else request.end(body);

    const notice = setTimeout(
      () => typeof body === 'object' || tell(`Waiting for ${this.url} to answer.`),
      USUAL_WAIT_MS,
    );
    const response = await answered
      .finally(() => clearTimeout(notice))
      .catch((cause: NodeJS.ErrnoException) => {
        throw new Unreachable(`No answer from ${this.url}: ${cause.message || cause.code}.`, { cause });
      });
    const {
      statusCode = 0,
      headers: { 'content-type': type = '' },
    } = response;
    const chunks = this.chunksOf(response, request);
    if (type.includes('problem+json')) throw new Refused(JSON.parse(await text(chunks)) as Problem);
    if (statusCode < 300 && type.includes(accept.includes('json') ? 'json' : accept))
      return { headers: response.headers, body: chunks };
    request.destroy();
    throw new Error(`${this.url} does not answer like a Heritage Vault (status ${statusCode}).`);
  }

  private async *chunksOf(response: IncomingMessage, request: ClientRequest): AsyncGenerator<Buffer> {
    try {
      yield* response as AsyncIterable<Buffer>;
    } catch (cause) {
      throw new Unreachable(`The answer from ${this.url} broke off.`, { cause });
    } finally {
      request.destroy();
    }
  }

  private async json<Answer>(answer: Promise<string>): Promise<Answer> {
    return JSON.parse(await answer) as Answer;
  }
}
