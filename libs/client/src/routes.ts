import { text } from 'node:stream/consumers';
import { type Answer, type ClientOptions, exchange, type Parameters, type RequestOptions } from './exchange.js';
import { type Retries, withRetries } from './retries.js';
import type { Page } from './types.js';

/** Any route of the API by its path, whose parts must be percent-encoded. */
export class Routes {
  readonly url: string;
  protected readonly retries: Retries;
  // Truly private, so that logging a client does not show its key.
  readonly #options: ClientOptions;

  constructor(options: ClientOptions) {
    this.url = options.url;
    this.retries = { most: options.retries ?? 6, signal: options.signal };
    this.#options = options;
  }

  get<Result>(path: string, parameters?: Parameters): Promise<Result> {
    return this.json('GET', path, { parameters });
  }

  post<Result>(path: string, body: object, parameters?: Parameters): Promise<Result> {
    return this.json('POST', path, { parameters, body: JSON.stringify(body) });
  }

  put<Result>(path: string, body: object): Promise<Result> {
    return this.json('PUT', path, { body: JSON.stringify(body) });
  }

  patch<Result>(path: string, body: object): Promise<Result> {
    return this.json('PATCH', path, { body: JSON.stringify(body) });
  }

  delete<Result>(path: string): Promise<Result> {
    return this.json('DELETE', path);
  }

  /** The pages of a list, each fetched when it is asked for. */
  async *pages<Item>(path: string, parameters: Parameters = {}): AsyncGenerator<Page<Item>> {
    for (let { cursor } = parameters; ;) {
      const page = await this.get<Page<Item>>(path, { ...parameters, cursor });
      yield page;
      // The change feed has no last page, and stands still at its end.
      if (page.next === null || page.next === cursor) return;
      cursor = page.next;
    }
  }

  async *items<Item>(path: string, parameters?: Parameters): AsyncGenerator<Item> {
    for await (const page of this.pages<Item>(path, parameters)) yield* page.items;
  }

  async json<Result>(method: string, path: string, options?: RequestOptions): Promise<Result> {
    return JSON.parse(await this.text(method, path, options)) as Result;
  }

  text(method: string, path: string, options: RequestOptions = {}): Promise<string> {
    return withRetries(this.retries, method, options, async () =>
      text((await this.exchange(method, path, options)).body),
    );
  }

  /** For an answer that is streamed. Once it has begun, it is not asked for again. */
  open(method: string, path: string, options: RequestOptions = {}): Promise<Answer> {
    return withRetries(this.retries, method, options, () => this.exchange(method, path, options));
  }

  protected exchange(method: string, path: string, options: RequestOptions): Promise<Answer> {
    return exchange(this.#options, method, path, options);
  }
}
