// A projection that writes to a store outside the database. What it has written there no rollback undoes, and all its
// generations write to the same place.
import { sql } from 'kysely';
import type { Fact, VaultEvent } from '#libs/vault';
import type { Control } from './control.js';
import { servingOf } from './generations.js';
import { ObjectWriter } from './object-writer.js';
import type { ObjectProjection, ViewDb } from './projection.js';
import type { Load } from './writer.js';

/**
 * Its generations take turns, and each is handed objects as they stand at its turn, by `replace` and `remove` alone.
 * So the store never goes back in time, and learns of every object that is gone, whatever the rows say of it.
 */
export interface OutsideProjection {
  readonly name: string;
  readonly kind: 'outside';
  open(means: Means): ObjectProjection;
}

export interface Means {
  /** Commits each statement at once and to disk, whatever becomes of the step. */
  readonly aside: ViewDb;
  readonly stopping: AbortSignal;
}

/** A `check` must leave the store alone, a `refill` takes nothing in it for granted, and an `update` sends changes. */
export type Errand = 'check' | 'refill' | 'update';

/** Of the generation that a step has entered. */
export async function errandOf(db: ViewDb): Promise<Errand> {
  const trx = db as unknown as Control;
  const { projection, phase, is_check, format, basis } = await trx
    .selectFrom('hv_projector.generations')
    .selectAll()
    .where('schema', '=', sql<string>`current_schema()`)
    .executeTakeFirstOrThrow();
  if (is_check) return 'check';
  if (phase !== 'load') return 'update';
  return format === '' || basis !== (await servingOf(trx, projection))?.basis ? 'refill' : 'update';
}

/** Takes no event for the first of its object, since a step that was undone may have left that in the store. */
export class OutsideWriter extends ObjectWriter {
  override async prepareLoad(registrations: readonly Fact<VaultEvent>[]): Promise<Load> {
    return (trx) => this.follow(trx, registrations);
  }

  override follow(trx: Control, facts: readonly Fact<VaultEvent>[]): Promise<void> {
    return super.follow(
      trx,
      facts.map((fact) => ({ ...fact, revision: Math.max(1, fact.revision) })),
    );
  }
}
