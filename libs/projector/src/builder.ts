import { sql } from 'kysely';
import { runScript } from '#libs/database';
import type { Position } from '#libs/event-log';
import type { Vault } from '#libs/streams';
import { UNRENDERED } from './carriers.js';
import { compare, confirm } from './comparison.js';
import { type Control, type Generation, lock } from './control.js';
import type { Follower } from './follower.js';
import { asViewDb, enter, retireGeneration, servingOf, tablesIn, updateGeneration } from './generations.js';
import { LoadingPages } from './loading-pages.js';
import { ObjectWriter } from './object-writer.js';
import { OutsideWriter } from './outside.js';
import type { Projection } from './projection.js';
import { countParked, countUnseen, type Difference, recordReport, releasesBetween, tallyOf } from './reports.js';
import type { Writer } from './writer.js';

/** Takes a projection's next generation through its phases. */
export class Builder {
  private readonly pages: LoadingPages;

  constructor(
    private readonly projection: Projection,
    private readonly writer: Writer,
    private readonly follower: Follower,
    private readonly vault: Vault,
  ) {
    this.pages = new LoadingPages(writer, vault);
  }

  /** The generation must have been entered. Says whether the step came to anything, or must wait. */
  async step(trx: Control, next: Generation): Promise<boolean> {
    // Both generations write to the one store outside, so they take turns.
    if (this.writer instanceof OutsideWriter && !next.is_check) await lock(trx, this.projection.name, 'serving');
    const began = performance.now();
    const changes = await this.work(trx, next);
    if (changes) await updateGeneration(trx, next, { ...changes, busy_ms: next.busy_ms + performance.now() - began });
    return !!changes;
  }

  private work(trx: Control, next: Generation): Promise<Partial<Generation> | undefined> {
    switch (next.phase) {
      case 'load':
        return this.load(trx, next);
      case 'index':
        return this.index(trx, next);
      case 'copy':
        return this.copy(trx, next);
      case 'render':
        return this.render(trx, next);
      case 'compare':
        return this.compare(trx, next);
      case 'confirm':
        return this.confirm(trx, next);
      default:
        return this.catchUp(trx, next);
    }
  }

  private async load(trx: Control, next: Generation): Promise<Partial<Generation>> {
    const page = await this.pages.next(next);
    if (!page) return { phase: 'index', checkpoint: next.horizon };
    await page.load(trx);
    return { checkpoint: page.checkpoint, done: next.done + page.events };
  }

  private async index(trx: Control, next: Generation): Promise<Partial<Generation>> {
    await this.refuseIfMostlyParked(trx, next);
    await this.buildIndexes(trx, next);
    return { phase: 'catch-up' };
  }

  /** One statement copies all tables and reads the checkpoint, so they agree although the view goes on following. */
  private async copy(trx: Control, next: Generation): Promise<Partial<Generation>> {
    const { schema } = await this.live(trx);
    const copies = (await tablesIn(trx, next)).map(
      (table) =>
        sql`${sql.id(`copy of ${table}`)} as (insert into ${sql.id(table)} select * from ${sql.id(schema, table)})`,
    );
    const { rows } = await sql<{ checkpoint: Position }>`
      with ${sql.join(copies)} select checkpoint from hv_projector.generations where schema = ${schema}`.execute(trx);
    const marked = await trx
      .updateTable('_carriers')
      .set({ edition: UNRENDERED })
      .where('format', '=', next.format)
      .executeTakeFirstOrThrow();
    await this.buildIndexes(trx, next);
    return { phase: 'render', checkpoint: rows[0]?.checkpoint, total: Number(marked.numUpdatedRows) };
  }

  private async render(trx: Control, next: Generation): Promise<Partial<Generation>> {
    const count = this.writer instanceof ObjectWriter ? await this.writer.renderMarked(trx, next.format) : 0;
    if (count > 0) return { done: next.done + count };
    await this.refuseIfMostlyParked(trx, next);
    return { phase: 'catch-up' };
  }

  private async catchUp(trx: Control, next: Generation): Promise<Partial<Generation>> {
    if ((await this.follower.advance(trx, next)).events >= this.writer.followingPageSize) return {};
    if (next.is_check) return { phase: 'compare' };
    await this.swap(trx, next);
    return { phase: 'serving' };
  }

  /** The old generation is held still while the new one passes it, so that no reader ever goes back in time. */
  private async swap(trx: Control, built: Generation): Promise<void> {
    const { name, kind } = this.projection;
    await lock(trx, name, 'serving');
    const old = await servingOf(trx, name);
    for (let next = await enter(trx, name, 'next'); next; next = await enter(trx, name, 'next')) {
      if (!old || this.hasReached(next, old.checkpoint) || (await this.follower.advance(trx, next)).events === 0) break;
    }

    const tally = (generation?: Generation): ReturnType<typeof tallyOf> | [] =>
      generation ? tallyOf(trx, generation, built.format) : [];
    const releases = kind === 'objects' && {
      ...releasesBetween(await tally(old), await tally(built)),
      unseen: await countUnseen(this.vault.log, old),
    };
    await recordReport(trx, name, built, { outcome: 'replayed', ...releases, parked: await countParked(trx) });
    if (old) await retireGeneration(trx, old);
    await this.projection.publish?.(asViewDb(trx));
  }

  private async compare(trx: Control, next: Generation): Promise<Partial<Generation>> {
    if (!(await compare(trx, next, await this.live(trx)))) return this.endCheck(trx, next, []);
    return { phase: 'confirm', horizon: await this.vault.log.head() };
  }

  private async confirm(trx: Control, next: Generation): Promise<Partial<Generation> | undefined> {
    if (!this.hasReached(next, next.horizon) && (await this.follower.advance(trx, next)).events > 0) return {};
    const live = await this.live(trx);
    return this.hasReached(live, next.horizon) ? this.endCheck(trx, next, await confirm(trx, next, live)) : undefined;
  }

  private async endCheck(trx: Control, next: Generation, differences: Difference[]): Promise<Partial<Generation>> {
    await recordReport(trx, next.projection, next, { outcome: 'checked', parked: await countParked(trx), differences });
    await retireGeneration(trx, next);
    return {};
  }

  private async refuseIfMostlyParked(trx: Control, { horizon }: Generation): Promise<void> {
    const { log } = this.vault;
    const parked = await trx.selectFrom('_parked').select('error').execute();
    const objects = await log.count({ after: log.start, until: horizon, types: ['ObjectRegistered'] });
    if (parked.length > Math.max(1, objects / 2)) {
      throw new Error(`${parked.length} of ${objects} objects could not be projected. The first: ${parked[0]?.error}`);
    }
  }

  private async buildIndexes(trx: Control, next: Generation): Promise<void> {
    await runScript(trx, `${this.projection.indexes} analyze ${(await tablesIn(trx, next)).join(', ')};`);
  }

  private async live(trx: Control): Promise<Generation> {
    const serving = await servingOf(trx, this.projection.name);
    if (!serving) throw new Error('The tables of the live view are gone.');
    return serving;
  }

  private hasReached({ checkpoint }: Generation, position: Position): boolean {
    return this.vault.log.compare(checkpoint, position) >= 0;
  }
}
