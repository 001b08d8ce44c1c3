import { Set } from 'immutable';
import type { Fact } from '../fact.js';
import type { ObjectEvent } from './events.js';

/** As much of an object as a new annotation depends on. It stays small however much the object holds. */
export interface ObjectOutline {
  readonly institution: string;
  readonly withdrawn: boolean;
  readonly restricted: boolean;
  readonly idempotencyKeys: Set<string>;
}

const STANDING: Partial<Record<ObjectEvent['type'], Partial<ObjectOutline>>> = {
  ObjectWithdrawn: { withdrawn: true },
  ObjectReinstated: { withdrawn: false },
  ObjectRestricted: { restricted: true },
  RestrictionLifted: { restricted: false },
};

export function evolveOutline(outline: ObjectOutline | undefined, fact: Fact<ObjectEvent>): ObjectOutline | undefined {
  const before =
    fact.type === 'ObjectRegistered'
      ? { institution: fact.data.institution, withdrawn: false, restricted: false, idempotencyKeys: Set<string>() }
      : outline;
  const standing = STANDING[fact.type];
  if (!before || !(standing ?? fact.idempotencyKey)) return before;
  const { idempotencyKeys: keys } = before;
  return { ...before, ...standing, idempotencyKeys: fact.idempotencyKey ? keys.add(fact.idempotencyKey) : keys };
}

/** Whether a post can neither be refused for the object's sake nor be a repeat. Any other needs the whole object. */
export function isOpenTo(outline: ObjectOutline | undefined, idempotencyKey = ''): outline is ObjectOutline {
  return !!outline && !outline.withdrawn && !outline.restricted && !outline.idempotencyKeys.has(idempotencyKey);
}
