import type { Vault } from '#libs/streams';
import { type Control, type Generation, isPaused, lock } from './control.js';
import { enter, updateGeneration } from './generations.js';
import type { Leadership } from './leadership.js';
import type { Projection } from './projection.js';
import type { Writer } from './writer.js';

/** Keeps a projection's serving generation up with the log. */
export class Follower {
  /** As of its last step. */
  isPaused = false;

  constructor(
    private readonly projection: Projection,
    private readonly writer: Writer,
    private readonly vault: Vault,
    private readonly leadership: Leadership,
  ) {}

  /** Says whether it found any events. */
  step(): Promise<boolean> {
    const { name } = this.projection;
    return this.leadership.write(async (trx) => {
      await lock(trx, name, 'serving');
      const serving = await enter(trx, name, 'serving');
      if (!serving) throw new Error('Its tables are gone.');
      this.isPaused = await isPaused(trx, name);
      return !this.isPaused && (await this.advance(trx, serving)) > 0;
    });
  }

  /**
   * Applies the next page of events to the generation that has been entered, and counts them. A stretch of the log that
   * holds none of its types counts as one.
   */
  async advance(trx: Control, generation: Generation): Promise<number> {
    const { log } = this.vault;
    const { followingTypes: types, followingPageSize } = this.writer;
    const after = generation.checkpoint;
    const until = types && (await log.head());
    if (until !== undefined && log.compare(after, until) >= 0) return 0;

    const facts = await this.vault.facts({ after, until, types }, followingPageSize);
    const checkpoint = facts.at(-1)?.position ?? until;
    if (checkpoint === undefined) return 0;
    if (facts.length > 0) await this.writer.follow(trx, facts);
    await updateGeneration(trx, generation, { checkpoint });
    return Math.max(facts.length, 1);
  }
}
