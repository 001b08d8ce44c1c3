import { Subject } from 'rxjs';
import { messageOf } from '#libs/errors';
import { Tail } from '#libs/event-log';
import { Lane } from '#libs/lane';
import type { Originals } from '#libs/originals';
import type { Vault } from '#libs/streams';
import { type Deposit, depositIdIn, SYSTEM_AGENT } from '#libs/vault';
import type { Deposits } from './deposits.js';

const [SECOND, HOUR, DAY] = [1000, 3_600_000, 86_400_000];
const OPEN_DAYS = 7;

/** Sees to the deposits that no request is seeing to: those that are held, abandoned, or were left by a dead process. */
export class DepositSteward {
  private readonly lane: Lane;
  private readonly woken$ = new Subject<void>();
  /** In the order of their opening, each with when to look at it next and how long the wait before that was. */
  private readonly unfinished = new Map<string, { dueAt: number; waitMs: number }>();
  private readonly tail: Tail;
  private sweptAt = 0;

  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
    private readonly deposits: Deposits,
    private readonly settings: { readonly stopping: AbortSignal; readonly warn: (message: string) => void },
  ) {
    this.tail = new Tail(vault.log, ['DepositOpened', 'DepositEnded'], ({ type, stream }) => {
      const id = depositIdIn(stream) ?? '';
      if (type === 'DepositOpened') this.unfinished.set(id, { dueAt: 0, waitMs: 0 });
      else this.unfinished.delete(id);
    });
    this.lane = new Lane(
      () => this.makeRound().then(() => false),
      (message) => settings.warn(`Deposits are held up: ${message}`),
    );
  }

  start(): void {
    this.lane.start(this.woken$);
  }

  stop(): Promise<void> {
    return this.lane.stop();
  }

  /** For a deposit that has been submitted or released, and that nobody waits for. */
  wake(id: string): void {
    if (this.unfinished.has(id)) this.unfinished.set(id, { dueAt: 0, waitMs: 0 });
    this.woken$.next();
  }

  /** Oldest first. */
  async list(): Promise<(Deposit & { id: string })[]> {
    await this.tail.catchUp();
    const all = await Promise.all(
      [...this.unfinished.keys()].map(async (id) => ({ id, deposit: await this.vault.deposits.glance(id) })),
    );
    return all.flatMap(({ id, deposit }) => (deposit && !deposit.result ? { ...deposit, id } : []));
  }

  private async makeRound(): Promise<void> {
    const { stopping, warn } = this.settings;
    await this.tail.catchUp();
    let isScannerUp: Promise<boolean> | undefined;
    for (const [id, { dueAt, waitMs }] of this.unfinished) {
      const deposit = dueAt <= Date.now() && !stopping.aborted && (await this.vault.deposits.load(id));
      if (!deposit) continue;
      // Asking costs nothing, so a deposit goes on as soon as the scanner is back. One that it cannot scan waits longer each time.
      if (deposit.state === 'held' && !(await (isScannerUp ??= this.deposits.intake.scanner?.isUp()))) continue;
      const longer = Math.min(2 * waitMs + SECOND, deposit.state === 'open' ? 60 * SECOND : HOUR);
      this.unfinished.set(id, { dueAt: Date.now() + longer, waitMs: longer });
      await this.seeTo(id, deposit).catch(
        (error: unknown) =>
          stopping.aborted || warn(`Deposit ${id} is interrupted, and will go on: ${messageOf(error)}`),
      );
    }
    if (Date.now() - this.sweptAt < HOUR) return;
    await this.originals.quarantine.sweep((owner, changedAt) => this.isWanted(owner, changedAt));
    this.sweptAt = Date.now();
  }

  private async seeTo(id: string, { state, changedAt }: Deposit): Promise<void> {
    if (state !== 'open') return this.deposits.attend(id, ({ result }) => !result);
    if (Date.now() - Date.parse(changedAt) < OPEN_DAYS * DAY) return;
    await this.deposits.cancel(
      id,
      { agent: SYSTEM_AGENT, source: 'system' },
      `The deposit was left open for ${OPEN_DAYS} days`,
    );
  }

  /** A file comes into quarantine before the event that names it. */
  private async isWanted(owner: string, changedAt: Date): Promise<boolean> {
    const known = (await this.vault.deposits.glance(owner)) ?? (await this.vault.imports.glance(owner));
    return known ? !known.result : Date.now() - changedAt.getTime() < DAY;
  }
}
