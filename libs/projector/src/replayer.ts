import { isTransient } from '#libs/database';
import { messageOf } from '#libs/errors';
import type { Vault } from '#libs/streams';
import { Builder } from './builder.js';
import { ANY_EDITION, countCarriers } from './carriers.js';
import { type Control, FULL_REPLAY, type Generation, lock, type Progress, type Purpose } from './control.js';
import type { Follower } from './follower.js';
import { basisOf, createGeneration, enter, retireGeneration, sweep } from './generations.js';
import type { Leadership } from './leadership.js';
import { ObjectWriter } from './object-writer.js';
import type { Projection } from './projection.js';
import { endReplays, isReplayPaused, requestReplay } from './replay-orders.js';
import { countParked, countUnseen, recordReport, releasesBetween, tallyOf } from './reports.js';
import type { Writer } from './writer.js';

/** Undoes a step that has been paused or cancelled under way. */
class Interrupted extends Error {}

/** Works off a projection's replay requests. Each step commits its progress, so a crash costs one step. */
export class Replayer {
  /** A replay in place is one transaction, so only the process that runs it can tell how far it is. */
  inPlace?: Progress;
  /** Whether tables may be left of a generation that is no longer used. */
  mayHaveRetired = true;
  private readonly builder: Builder;

  constructor(
    private readonly projection: Projection,
    private readonly writer: Writer,
    follower: Follower,
    private readonly vault: Vault,
    private readonly leadership: Leadership,
    private readonly stopping: AbortSignal,
  ) {
    this.builder = new Builder(projection, writer, follower, vault);
  }

  /** Says whether there may be more to do. */
  async step(): Promise<boolean> {
    const { name } = this.projection;
    let next: Generation | undefined;
    try {
      const worked = await this.leadership.write(async (trx) => {
        await lock(trx, name, 'next');
        next = await enter(trx, name, 'next');
        if (await isReplayPaused(trx, name)) return false;
        return next ? this.build(trx, next) : this.takeRequest(trx);
      });
      this.mayHaveRetired ||= worked || !!next;
      if (worked) return true;
    } catch (error) {
      if (error instanceof Interrupted) return true;
      if (isTransient(error) || this.stopping.aborted) throw error;
      await this.giveUp(error);
    } finally {
      this.inPlace = undefined;
    }

    if (this.mayHaveRetired) await this.leadership.write((trx) => sweep(trx, name));
    // A generation that waits may yet be cancelled by another process.
    this.mayHaveRetired = !!next;
    return false;
  }

  private async build(trx: Control, next: Generation): Promise<boolean> {
    if (next.basis === basisOf(this.projection, await this.vault.registry())) return this.builder.step(trx, next);
    await retireGeneration(trx, next);
    await requestReplay(trx, next.projection, { ...FULL_REPLAY, is_check: next.is_check });
    return true;
  }

  /** Checks come last, and a full replay meets the requests for formats too. */
  private async takeRequest(trx: Control): Promise<boolean> {
    const requests = await trx
      .selectFrom('hv_projector.replay_requests')
      .selectAll()
      .where('projection', '=', this.projection.name)
      .orderBy('is_check')
      .orderBy('format')
      .execute();
    const [first] = requests;
    if (!first) return false;

    const { format, is_check } = first;
    const wasEnough = format !== '' && (await this.beginForFormat(trx, format, first.id));
    if (!wasEnough) await this.beginFull(trx, { format, is_check });
    const met = requests.filter((other) => other.is_check === is_check && (!wasEnough || other.format === format));
    const { numDeletedRows } = await trx
      .deleteFrom('hv_projector.replay_requests')
      .where(
        'id',
        'in',
        met.map(({ id }) => id),
      )
      .executeTakeFirstOrThrow();
    if (numDeletedRows === 0n) throw new Interrupted();
    return true;
  }

  private async beginFull(trx: Control, purpose: Purpose): Promise<void> {
    const { projection, vault, writer } = this;
    const [checkpoint, horizon] = [vault.log.start, await vault.log.head()];
    const total = await vault.log.count({ after: checkpoint, until: horizon, types: writer.loading.types });
    const basis = basisOf(projection, await vault.registry());
    await createGeneration(trx, projection, { ...purpose, phase: 'load', basis, checkpoint, horizon, total });
  }

  /** Says no where only a full replay will do, or where that would render no other objects. */
  private async beginForFormat(trx: Control, format: string, request: string): Promise<boolean> {
    const { projection, vault, writer } = this;
    if (projection.kind === 'events' || !(writer instanceof ObjectWriter)) {
      await recordReport(trx, projection.name, { format }, { outcome: 'replayed' });
      return true;
    }

    await lock(trx, projection.name, 'serving');
    const serving = await enter(trx, projection.name, 'serving');
    if (serving?.basis !== basisOf(projection, await vault.registry())) return false;
    const total = await countCarriers(trx, format);
    if (total <= projection.mostObjectsInPlace) {
      await this.replayInPlace(trx, writer, serving, { format, total, request });
      return true;
    }

    const [checkpoint, horizon] = [vault.log.start, await vault.log.head()];
    if (total >= (await vault.log.count({ after: checkpoint, types: writer.loading.types }))) return false;
    const start = { format, is_check: false, basis: serving.basis, checkpoint, horizon, total };
    await createGeneration(trx, projection, { ...start, phase: 'copy' });
    return true;
  }

  private async replayInPlace(
    trx: Control,
    writer: ObjectWriter,
    serving: Generation,
    { format, total, request }: { format: string; total: number; request: string },
  ): Promise<void> {
    const { name } = this.projection;
    const began = performance.now();
    const before = await tallyOf(trx, serving, format);
    const progress = (this.inPlace = { done: 0, total, busy_ms: 0, checkpoint: serving.checkpoint });
    const stillWanted = trx.selectFrom('hv_projector.replay_requests').select('id').where('id', '=', request);

    await writer.renderCarriers(trx, format, ANY_EDITION, async (count) => {
      progress.done += count;
      progress.busy_ms = performance.now() - began;
      if (!(await stillWanted.executeTakeFirst()) || (await isReplayPaused(trx, name))) throw new Interrupted();
    });
    const releases = releasesBetween(before, await tallyOf(trx, serving, format));
    const counts = { ...releases, unseen: await countUnseen(this.vault.log, serving), parked: await countParked(trx) };
    await recordReport(trx, name, { format, ...progress }, { outcome: 'replayed', ...counts });
  }

  private async giveUp(error: unknown): Promise<void> {
    const { name } = this.projection;
    await this.leadership.write(async (trx) => {
      await endReplays(trx, name, 'failed');
      await trx
        .updateTable('hv_projector.projections')
        .set({ replay_error: messageOf(error) })
        .where('name', '=', name)
        .execute();
    });
    this.mayHaveRetired = true;
  }
}
