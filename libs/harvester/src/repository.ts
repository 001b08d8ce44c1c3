import { setTimeout } from 'node:timers/promises';
import { type Answer, AnswerTooLarge, call, NoAnswer } from '#libs/outside';
import { type List, urlOf } from './list.js';
import { readResponse, type Response } from './response.js';

const LIMITS = { seconds: 300, mostBytes: 256 * 2 ** 20 };
/** After a failure that may pass. */
const RETRY_SECONDS = [1, 5, 20];
/** How far it obeys `Retry-After` for one request. */
const PATIENCE = { times: 20, seconds: 3600 };
const MOST_REDIRECTS = 5;

export interface Surroundings {
  readonly signal?: AbortSignal;
  /** Hears of each wait, and of what else the person who harvests should know. */
  readonly tell?: (message: string) => void;
  readonly sleep?: (seconds: number) => Promise<void>;
}

/** An OAI-PMH repository, asked politely. */
export class Repository {
  constructor(
    private readonly base: URL,
    private readonly around: Surroundings,
  ) {}

  /** Without its query or credentials, which may be secret. */
  get name(): string {
    return this.base.origin + this.base.pathname;
  }

  /** An error of the protocol is an answer like any other. */
  async ask(given: List['arguments']): Promise<Response> {
    const retries = [...RETRY_SECONDS];
    for (let waits = 0; ;) {
      const outcome = await this.attempt(urlOf(this.base, given));
      if (!('why' in outcome)) return outcome;
      const { why, retryAfter } = outcome;
      const seconds = retryAfter ?? retries.shift();
      if (seconds === undefined || seconds > PATIENCE.seconds || ++waits > PATIENCE.times) throw this.failure(why);
      this.around.tell?.(`${this.name} ${why}. Trying again in ${seconds} s.`);
      await (this.around.sleep?.(seconds) ?? setTimeout(seconds * 1000, undefined, { signal: this.around.signal }));
    }
  }

  failure(why: string): Error {
    return new Error(`${this.name} ${why}.`);
  }

  /** Throws if trying again cannot help. */
  private async attempt(url: URL): Promise<Response | { why: string; retryAfter?: number }> {
    try {
      const { status, headers, body } = await this.follow(url);
      const retryAfter = [429, 503].includes(status) ? secondsIn(headers.get('retry-after')) : undefined;
      if (retryAfter !== undefined) return { why: `is busy, and asks for a wait of ${retryAfter} s`, retryAfter };

      // Some send the protocol's errors with a status of 400 or 422.
      const response = await readResponse(body, url.searchParams.get('verb') ?? '');
      if (typeof response !== 'string' && (status === 200 || response.error)) return response;
      const why = status === 200 && typeof response === 'string' ? response : `answered with status ${status}`;
      if (status >= 500 || status === 429 || status === 408 || why.includes('cut short')) return { why };
      throw this.failure(why);
    } catch (error) {
      if (error instanceof NoAnswer) return { why: error.message };
      throw error instanceof AnswerTooLarge ? this.failure(error.message) : error;
    }
  }

  /** It stays with the server that it was given, though it may move on to that one's HTTPS. */
  private async follow(url: URL, redirects = 0): Promise<Answer> {
    const { username, password } = this.base;
    const credentials = Buffer.from(decodeURIComponent(`${username}:${password}`)).toString('base64');
    const headers = {
      accept: 'text/xml, application/xml, */*',
      ...(username && { authorization: `Basic ${credentials}` }),
    };
    const answer = await call({ url, headers, ...LIMITS, signal: this.around.signal });
    const location = answer.status >= 300 && answer.status < 400 && answer.headers.get('location');
    if (!location || !URL.canParse(location, url.href)) return answer;

    const next = new URL(location, url);
    if (next.origin !== url.origin && next.origin !== `https://${url.hostname}`)
      throw this.failure(`sends its callers on to ${next.origin}${next.pathname}. If that is right, harvest that URL`);
    if (redirects === MOST_REDIRECTS) throw this.failure('redirects without end');
    return this.follow(next, redirects + 1);
  }
}

/** `Retry-After` gives a number of seconds or a date. */
function secondsIn(header: string | null): number | undefined {
  if (header === null) return undefined;
  const seconds = /^\d+$/.test(header) ? Number(header) : Math.ceil((Date.parse(header) - Date.now()) / 1000);
  return Number.isNaN(seconds) ? undefined : Math.max(seconds, 1);
}
