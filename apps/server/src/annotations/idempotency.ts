import type { EventLog } from '#libs/event-log';
import {
  type Fact,
  hashDiffOf,
  type HeritageObject,
  type ObjectEvent,
  type Origin,
  Refusal,
  type Registry,
} from '#libs/vault';

const LONGEST_KEY = 1000;

/** The header's value may be quoted, as its specification has it, or bare, as most clients send it. */
export function keyIn(header: string | undefined): string | undefined {
  if (header === undefined) return undefined;
  const key = /^"(.*)"$/.exec(header)?.[1]?.replace(/\\(.)/g, '$1') ?? header;
  if (key === '' || key.length > LONGEST_KEY) {
    throw new Refusal('invalid-parameter', `Idempotency-Key must be from 1 to ${LONGEST_KEY} characters long.`);
  }
  return key;
}

/** Only digests are recorded, for an envelope can never be erased and a key may be anything. */
export function withKey(origin: Origin, key: string | undefined, request: object): Origin {
  if (key === undefined) return origin;
  return { ...origin, idempotencyKey: hashDiffOf([origin.agent, key]), requestDigest: hashDiffOf([key, request]) };
}

/** The event that this very request has already led to, if any. */
export function earlierResult(object: HeritageObject, origin: Origin): Fact<ObjectEvent> | undefined {
  const fact = origin.idempotencyKey ? object.receipts.get(origin.idempotencyKey) : undefined;
  if (fact && fact.requestDigest !== origin.requestDigest) {
    throw new Refusal('idempotency-key-reused', 'This Idempotency-Key has been used on this object with another body.');
  }
  return fact;
}

/** With only the formats that there were at a position, so that a repeat is given the status of the first answer. */
export function registryAt(registry: Registry, position: string, log: EventLog): Registry {
  const versions = registry.formats.map((all) => all.filter((version) => log.compare(version.position, position) < 0));
  return { ...registry, formats: versions.filter(({ length }) => length > 0) };
}
