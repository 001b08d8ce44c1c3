import { sql } from 'kysely';
import { isRefusedData } from '#libs/database';
import { errorCodeOf, messageOf } from '#libs/errors';
import { toStorable } from '#libs/vault';
import type { Control } from './control.js';

/**
 * Writes many objects' rows at once. If that fails for the sake of the data, it halves the batch until it has found
 * the objects to blame, parks those and writes the rest. Returns the IDs of the parked.
 */
export async function writeOrPark<Item extends { readonly id: string }>(
  trx: Control,
  items: readonly Item[],
  write: (items: readonly Item[]) => Promise<void>,
): Promise<string[]> {
  const [first] = items;
  if (!first) return [];

  await sql`savepoint attempt`.execute(trx);
  try {
    await write(items);
    await sql`release savepoint attempt`.execute(trx);
    return [];
  } catch (error) {
    if (!isFaultOfData(error)) throw error;
    await sql`rollback to savepoint attempt`.execute(trx);
    await sql`release savepoint attempt`.execute(trx);
    if (items.length === 1) return [await park(trx, first.id, error)];
  }

  const half = Math.ceil(items.length / 2);
  return [
    ...(await writeOrPark(trx, items.slice(0, half), write)),
    ...(await writeOrPark(trx, items.slice(half), write)),
  ];
}

/** An error without a code comes from rendering. A missing table or a full disk is no object's fault. */
function isFaultOfData(error: unknown): boolean {
  return errorCodeOf(error) === undefined || isRefusedData(error);
}

async function park(trx: Control, object: string, cause: unknown): Promise<string> {
  const error = toStorable(messageOf(cause).slice(0, 1000));
  await trx
    .insertInto('_parked')
    .values({ object, error })
    .onConflict((conflict) => conflict.column('object').doUpdateSet({ error }))
    .execute();
  return object;
}
