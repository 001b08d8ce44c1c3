import { createHash } from 'node:crypto';
import { lookup } from 'node:dns/promises';
import { get as getHttp, type IncomingMessage } from 'node:http';
import { get as getHttps } from 'node:https';
import type { LookupFunction } from 'node:net';
import { errorCodeOf, messageOf } from '#libs/errors';
import { whyNotCallable } from '#libs/outside';
import { VERSION } from '#libs/release';
import { type LinkCheck, type LinkedFile, nameOfLink } from '#libs/vault';

type Verdict = Omit<LinkCheck, 'file'>;
export type MayCall = (address: string) => boolean;

const MOST_REDIRECTS = 5;
export const LINK_LIMITS = { silenceMs: 30_000, wholeMs: 3_600_000, undeclaredBytes: 8 * 2 ** 30 };

interface Errand {
  readonly mayCall: MayCall;
  readonly signal: AbortSignal;
  readonly silenceMs: number;
}

/** Its message is a sentence for the history. */
class Unfollowable extends Error {}

/** Fetches the file if there is a size or a digest to compare it with, and otherwise only asks for it. */
export async function checkLink(
  link: LinkedFile,
  mayCall: MayCall,
  stopping: AbortSignal,
  { silenceMs, wholeMs, undeclaredBytes } = LINK_LIMITS,
): Promise<LinkCheck> {
  const deadline = AbortSignal.timeout(wholeMs);
  const signal = AbortSignal.any([stopping, deadline]);
  let answer: IncomingMessage | undefined;
  try {
    answer = await follow(new URL(link.url), { mayCall, signal, silenceMs });
    return { file: nameOfLink(link), ...(await judge(answer, link, link.bytes ?? undeclaredBytes)) };
  } catch (error) {
    stopping.throwIfAborted();
    const cause = deadline.aborted
      ? `It took more than ${wholeMs / 1000} s`
      : `It cannot be fetched (${errorCodeOf(error) ?? messageOf(error)})`;
    const detail = error instanceof Unfollowable ? error.message : cause;
    return { file: nameOfLink(link), outcome: 'fail', detail };
  } finally {
    answer?.destroy();
  }
}

async function follow(first: URL, errand: Errand): Promise<IncomingMessage> {
  for (let url = first, redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const answer = await ask(url, errand);
    const {
      statusCode = 0,
      headers: { location },
    } = answer;
    if (statusCode < 300 || statusCode >= 400 || !location) return answer;
    answer.destroy();
    url = new URL(location, url);
    if (whyNotCallable(url.href))
      throw new Unfollowable('It redirects to something else than a plain http or https URL');
  }
  throw new Unfollowable(`It redirects more than ${MOST_REDIRECTS} times`);
}

/** The addresses that have been judged are those that are called, so that a name cannot change its mind in between. */
async function ask(url: URL, { mayCall, signal, silenceMs }: Errand): Promise<IncomingMessage> {
  const addresses = await lookup(url.hostname.replace(/^\[|\]$/g, ''), { all: true });
  if (!addresses.every(({ address }) => mayCall(address)))
    throw new Unfollowable(
      'It leads to an address that is not public, which the vault calls only if HVAULT_LINK_NETWORKS lists it',
    );
  const pinned: LookupFunction = (_name, _options, found) => found(null, addresses);
  const headers = { 'user-agent': `heritage-vault/${VERSION}` };
  const options = { headers, signal, lookup: pinned, autoSelectFamily: true, agent: false, timeout: silenceMs };
  return new Promise((resolve, reject) => {
    const request = (url.protocol === 'https:' ? getHttps : getHttp)(url, options, resolve).on('error', reject);
    request.once('timeout', () => request.destroy(new Unfollowable(`It was silent for ${silenceMs / 1000} s`)));
  });
}

async function judge(answer: IncomingMessage, declared: LinkedFile, most: number): Promise<Verdict> {
  const failed = (detail: string): Verdict => ({ outcome: 'fail', detail });
  if (answer.statusCode !== 200) return failed(`It answers with the status ${answer.statusCode}`);
  if (declared.sha256 === undefined && declared.bytes === undefined)
    return {
      outcome: 'success',
      detail: 'It answers. No size or SHA-256 was declared, so its content was not compared',
    };

  const hash = createHash('sha256');
  let bytes = 0;
  for await (const chunk of answer as AsyncIterable<Buffer>) {
    if ((bytes += chunk.length) > most) return failed(`It has more than the ${most} bytes that were expected`);
    hash.update(chunk);
  }
  if (declared.bytes !== undefined && bytes !== declared.bytes)
    return failed(`It has ${bytes} bytes, but ${declared.bytes} were declared`);
  if (declared.sha256 === undefined) return { outcome: 'success', detail: 'It has the size that was declared' };
  const sha256 = hash.digest('hex');
  return sha256 === declared.sha256
    ? { outcome: 'success', detail: 'It has the SHA-256 that was declared' }
    : failed(`It has the SHA-256 ${sha256}, but ${declared.sha256} was declared`);
}
