import type { Vault } from '#libs/streams';
import { runScript } from '#libs/database';
import { type Control, type Generation, lock } from './control.js';
import { asViewDb, createGeneration, enter, isWhole, retireGeneration, updateGeneration } from './generations.js';
import type { Projection } from './projection.js';
import type { Writer } from './writer.js';

/** Keeps a projection's serving generation up with the log. */
export class Follower {
  constructor(
    private readonly projection: Projection,
    private readonly writer: Writer,
    private readonly vault: Vault,
    private readonly db: Control,
  ) {}

  /** Makes sure that a generation serves, if need be an empty one. */
  async prepare(): Promise<Pick<Generation, 'basis' | 'checkpoint'>> {
    const { projection, vault } = this;
    const basis = projection.basisOf(await vault.registry());
    return this.db.transaction().execute(async (trx) => {
      await lock(trx, projection.name, 'serving');
      const serving = await enter(trx, projection.name, 'serving');
      if (serving && (await isWhole(trx, projection, serving))) return serving;

      if (serving) await retireGeneration(trx, serving);
      const { start } = vault.log;
      await createGeneration(trx, projection, { phase: 'serving', basis, checkpoint: start, horizon: start, total: 0 });
      await runScript(trx, projection.indexes);
      await projection.publish?.(asViewDb(trx));
      return { basis, checkpoint: start };
    });
  }

  /** Says whether it found any events. */
  step(): Promise<boolean> {
    const { name } = this.projection;
    return this.db.transaction().execute(async (trx) => {
      await lock(trx, name, 'serving');
      const serving = await enter(trx, name, 'serving');
      if (!serving) throw new Error('Its tables are gone.');
      const { paused } = await trx
        .selectFrom('hv_projector.projections')
        .select('paused')
        .where('name', '=', name)
        .executeTakeFirstOrThrow();
      return !paused && (await this.advance(trx, serving)) > 0;
    });
  }

  /** Applies the next page of events to the generation that has been entered, and counts them. */
  async advance(trx: Control, generation: Generation): Promise<number> {
    const facts = await this.vault.facts({ after: generation.checkpoint }, this.writer.followingPageSize);
    const last = facts.at(-1);
    if (!last) return 0;
    await this.writer.follow(trx, facts);
    await updateGeneration(trx, generation, { checkpoint: last.position });
    return facts.length;
  }
}
