import { AnswerTooLarge, type Call, call, NoAnswer } from '#libs/outside';
import type { Life, TermName } from '#libs/matching';
import { type EntityClass, isJsonObject, type Json, type JsonObject, toStorable } from '#libs/vault';
import { cut } from '#libs/words';

export interface Asked {
  readonly text: string;
  readonly lang?: string;
}

export interface OutsideTerm {
  readonly iri: string;
  /** Its ID or notation there. */
  readonly keys: readonly string[];
  /** The first is its label. */
  readonly names: readonly TermName[];
  readonly class?: EntityClass;
  readonly life?: Life;
  readonly description?: string;
  /** Whether the service takes it for the match. */
  readonly isFavoured?: boolean;
}

export interface OutsideAnswer {
  readonly terms: readonly OutsideTerm[];
  /** Whether the service had more to say than it was allowed to. */
  readonly isCut?: boolean;
}

/** Fetches the terms that texts might mean. It does not judge them. */
export interface Connector {
  /** How many texts go in one call. */
  readonly batchSize: number;
  ask(texts: readonly Asked[], signal?: AbortSignal): Promise<OutsideAnswer[]>;
}

/** The message goes on from the service's name. */
export class ServiceFailure extends Error {}

const MOST_BYTES = 4 * 2 ** 20;
const LONGEST_TEXT = 1000;

/** What a service says may come to stand in the log. */
export const storable = (text: string): string => toStorable(cut(text.trim(), LONGEST_TEXT));

/** A POST if there is a form. */
export async function fetchJson(
  request: Pick<Call, 'url' | 'seconds' | 'signal'>,
  accept: string,
  form?: Record<string, string>,
): Promise<JsonObject> {
  const headers = { accept, ...(form && { 'content-type': 'application/x-www-form-urlencoded' }) };
  const body = form && new URLSearchParams(form).toString();
  const answer = await call({ ...request, headers, body, mostBytes: MOST_BYTES }).catch((cause: unknown) => {
    const isTheirs = cause instanceof NoAnswer || cause instanceof AnswerTooLarge;
    throw isTheirs ? new ServiceFailure(cause.message, { cause }) : cause;
  });
  if (answer.status !== 200) {
    const advice = answer.headers.has('location') ? ', and a redirect is not followed' : '';
    throw new ServiceFailure(`answered with the status ${answer.status}${advice}`);
  }

  let value: Json;
  try {
    value = JSON.parse(new TextDecoder().decode(answer.body)) as Json;
  } catch (cause) {
    throw new ServiceFailure('answered with something that is not JSON', { cause });
  }
  if (!isJsonObject(value)) throw new ServiceFailure('answered with JSON that is not an object');
  return value;
}
