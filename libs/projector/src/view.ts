import { filter, firstValueFrom, merge, type Observable, Subject, timer } from 'rxjs';
import { hidesSomething, HIDING_TYPES } from '#libs/access';
import { errorCodeOf } from '#libs/errors';
import type { Position } from '#libs/event-log';
import { catalogueOf } from '#libs/formats';
import type { Vault } from '#libs/streams';
import { Refusal } from '#libs/vault';
import type { Control, Generation } from './control.js';
import { asViewDb, enter } from './generations.js';
import type { NewsItem } from './news.js';
import type { Projection, ViewDb } from './projection.js';

const LOOK_AGAIN_MS = 200;
const MOMENT_MS = 1000;
/** A table that is missing, or a deadlock: what a reader meets when its generation is dropped under it. */
const GENERATION_DROPPED = ['42P01', '40P01'];

type Read<Result> = (db: ViewDb) => Promise<Result>;

/** Reads a projection's serving generation, each time from one snapshot. */
export class View {
  /** Emits again and again while a reader waits. */
  readonly awaited$ = new Subject<void>();
  private readonly waiting = new Set<{ since: number }>();
  private scanned: Position;
  private lastHiding: Position;

  constructor(
    private readonly projection: Projection,
    private readonly vault: Vault,
    private readonly db: Control,
    private readonly advanced$: Observable<NewsItem | void>,
    private readonly patienceMs: number,
  ) {
    this.scanned = this.lastHiding = vault.log.start;
  }

  get isAwaited(): boolean {
    return this.waiting.size > 0;
  }

  /** Whether a reader waits for more than the usual moment, which means that the view has a backlog. */
  get isLongAwaited(): boolean {
    const [first] = this.waiting;
    return !!first && performance.now() - first.since > LOOK_AGAIN_MS;
  }

  /** Spares the view a search of the log up to its checkpoint, by taking the worst for granted there. */
  startFrom(checkpoint: Position): void {
    this.lastHiding = this.later(this.lastHiding, checkpoint);
    this.scanned = this.later(this.scanned, checkpoint);
  }

  /** Waits until the view has seen `minPosition`, and every acknowledged write that hides something. */
  async read<Result>(minPosition: Position | undefined, read: Read<Result>): Promise<Result> {
    return this.readFrom(await this.needed(minPosition), read);
  }

  /** For one answer that takes several reads. The position must come from `needed`. */
  async readFrom<Result>(needed: Position, read: Read<Result>): Promise<Result> {
    const answer = await this.attemptFor(this.patienceMs, needed, read);
    if (answer) return answer.result;
    throw new Refusal(
      'view-behind',
      `The ${this.projection.name} view has not yet reached position ${needed}. It is behind or paused.`,
    );
  }

  reach(position: Position): Promise<void> {
    return this.read(position, async () => undefined);
  }

  /** Whether the log has come this far, whether or not the view has. */
  async isWritten(position: Position): Promise<boolean> {
    const { log } = this.vault;
    return log.isPosition(position) && log.compare(position, await log.head()) <= 0;
  }

  /** Gives the view a moment to see all that has been written, and no more than that. */
  async settle(): Promise<void> {
    await this.attemptFor(MOMENT_MS, await this.vault.log.head(), async () => undefined);
  }

  /** As `read`, but gives nothing rather than wait. */
  async readIfCaughtUp<Result>(minPosition: Position, read: Read<Result>): Promise<Result | undefined> {
    return (await this.attempt(await this.needed(minPosition), read))?.result;
  }

  private async attemptFor<Result>(
    ms: number,
    needed: Position,
    read: Read<Result>,
  ): Promise<{ result: Result } | undefined> {
    const wait = { since: performance.now() };
    const { log } = this.vault;
    const isShort = (checkpoint = ''): boolean => log.isPosition(checkpoint) && log.compare(checkpoint, needed) < 0;
    const promising$ = this.advanced$.pipe(filter((news) => !news || !isShort(news.checkpoint)));
    try {
      for (;;) {
        const news = firstValueFrom(merge(promising$, timer(LOOK_AGAIN_MS)));
        const answer = await this.attempt(needed, read);
        if (answer || performance.now() > wait.since + ms) return answer;
        this.waiting.add(wait);
        this.awaited$.next();
        await news;
      }
    } finally {
      this.waiting.delete(wait);
    }
  }

  private async attempt<Result>(needed: Position, read: Read<Result>): Promise<{ result: Result } | undefined> {
    const isReady = (serving?: Generation): boolean =>
      !!serving && this.vault.log.compare(serving.checkpoint, needed) >= 0;
    try {
      return await this.db
        .transaction()
        .setIsolationLevel('repeatable read')
        .setAccessMode('read only')
        .execute(async (trx) => {
          const serving = await enter(trx, this.projection.name, 'serving');
          return isReady(serving) ? { result: await read(asViewDb(trx)) } : undefined;
        });
    } catch (error) {
      if (GENERATION_DROPPED.includes(errorCodeOf(error) ?? '')) return undefined;
      throw error;
    }
  }

  /** How far the view must have come for a read that begins now. */
  async needed(minPosition = this.vault.log.start): Promise<Position> {
    if (!this.vault.log.isPosition(minPosition)) {
      throw new Refusal('invalid-parameter', 'minPosition must be a position that a write has answered with.');
    }
    if (this.projection.kind === 'events') return minPosition;
    await this.scanForHiding();
    return this.later(minPosition, this.lastHiding);
  }

  private async scanForHiding(): Promise<void> {
    const until = await this.vault.log.head();
    while (this.vault.log.compare(this.scanned, until) < 0) {
      const facts = await this.vault.facts({ after: this.scanned, until, types: HIDING_TYPES }, 1000);
      const catalogue = facts.length > 0 && catalogueOf(await this.vault.registry());
      const hiding = catalogue && facts.findLast((fact) => hidesSomething(fact, catalogue));
      if (hiding) this.lastHiding = this.later(this.lastHiding, hiding.position);
      this.scanned = this.later(this.scanned, facts.at(-1)?.position ?? until);
    }
  }

  private later(a: Position, b: Position): Position {
    return this.vault.log.compare(a, b) < 0 ? b : a;
  }
}
