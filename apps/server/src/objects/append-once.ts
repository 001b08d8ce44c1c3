import type { Vault } from '#libs/streams';
import {
  existing,
  type Fact,
  hashDiffOf,
  type HeritageObject,
  type ObjectEvent,
  type Origin,
  type RequestEvent,
} from '#libs/vault';
import type { Receipt } from '../http/answers.js';
import { repeatOf } from '../http/idempotency.js';
import { checkIfMatch } from './if-match.js';

/** Where the object stood after the first request with this idempotency key, and the event that it led to, if any. */
export type Appended = Omit<Receipt, 'id'> & { readonly eventId?: string };

/** For a POST that decides one thing about an object. A repeat of it gets the first answer and writes nothing. */
export async function appendOnce(
  vault: Vault,
  { objectId, origin, ifMatch }: { objectId: string; origin: Origin; ifMatch?: string },
  decide: (object: HeritageObject) => ObjectEvent[],
): Promise<Appended> {
  const answered = await answerThatChangedNothing(vault, objectId, origin);
  if (answered) {
    const { revision } = answered.data;
    return { revision, position: (await vault.objects.history(objectId))[revision]?.position ?? '', changed: false };
  }

  const { idempotencyKey = '' } = origin;
  const { state, events, revision, position } = await vault.objects.execute(objectId, origin, (found) => {
    const object = existing(found);
    if (repeatOf(object.receipts.get(idempotencyKey), origin)) return [];
    const decided = decide(object);
    checkIfMatch(object, ifMatch);
    return decided;
  });
  const fact = events.at(-1) ?? existing(state).receipts.get(idempotencyKey);
  if (fact) return { eventId: fact.id, revision: fact.revision, position: fact.position, changed: true };
  await noteThatNothingChanged(vault, origin, { object: objectId, revision });
  return { revision, position, changed: false };
}

export async function answerThatChangedNothing(
  vault: Vault,
  objectId: string,
  origin: Origin,
): Promise<Fact<RequestEvent> | undefined> {
  if (!origin.idempotencyKey) return undefined;
  return repeatOf(await vault.requests.glance(hashDiffOf([objectId, origin.idempotencyKey])), origin);
}

export async function noteThatNothingChanged(vault: Vault, origin: Origin, data: RequestEvent['data']): Promise<void> {
  if (!origin.idempotencyKey) return;
  await vault.requests.execute(hashDiffOf([data.object, origin.idempotencyKey]), origin, (noted) =>
    noted ? [] : [{ type: 'RequestAnswered', data }],
  );
}
