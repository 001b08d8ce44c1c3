import type { Position } from '#libs/event-log';
import type { Vault } from '#libs/streams';
import { type Control, type Generation, isPaused, lock } from './control.js';
import { enter, updateGeneration } from './generations.js';
import type { Leadership } from './leadership.js';
import type { Projection } from './projection.js';
import type { Writer } from './writer.js';

interface Advance {
  /** A stretch of the log that holds none of the projection's types counts as one. */
  readonly events: number;
  readonly checkpoint?: Position;
}

const NO_ADVANCE: Advance = { events: 0 };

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

  step(): Promise<Advance> {
    const { name } = this.projection;
    return this.leadership.write(async (trx) => {
      await lock(trx, name, 'serving');
      const serving = await enter(trx, name, 'serving');
      if (!serving) throw new Error('Its tables are gone.');
      this.isPaused = await isPaused(trx, name);
      return this.isPaused ? NO_ADVANCE : this.advance(trx, serving);
    });
  }

  /** Applies the next page of events to the generation that has been entered. */
  async advance(trx: Control, generation: Generation): Promise<Advance> {
    const { log } = this.vault;
    const { followingTypes: types, followingPageSize } = this.writer;
    const after = generation.checkpoint;
    const until = types && (await log.head());
    if (until !== undefined && log.compare(after, until) >= 0) return NO_ADVANCE;

    const facts = await this.vault.facts({ after, until, types }, followingPageSize);
    const checkpoint = facts.at(-1)?.position ?? until;
    if (checkpoint === undefined) return NO_ADVANCE;
    if (facts.length > 0) await this.writer.follow(trx, facts);
    await updateGeneration(trx, generation, { checkpoint });
    return { events: Math.max(facts.length, 1), checkpoint };
  }
}
