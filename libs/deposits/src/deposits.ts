import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { Locks } from '#libs/database';
import type { Originals } from '#libs/originals';
import type { Outcome, Vault } from '#libs/streams';
import {
  type Deposit,
  type DepositEvent,
  type DepositPlan,
  type DepositResult,
  endDeposit,
  existingDeposit,
  holdDeposit,
  mustAwaitPart,
  objectIdOf,
  type Origin,
  receivePart,
  Refusal,
  submitDeposit,
} from '#libs/vault';
import type { Arrival } from './arrival.js';
import { DirectDeliveries } from './direct-deliveries.js';
import type { Intake, Outcome as Verdict } from './intake.js';
import { place, refuseIfOvertaken, tellObject } from './to-object.js';

type Written = Outcome<Deposit | undefined, DepositEvent>;

const POLL_MS = 200;

/** Deposits, from their opening to their end. Among all processes, one at a time works on each. */
export class Deposits {
  readonly direct: DirectDeliveries;
  private readonly working = new Set<Promise<unknown>>();

  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
    readonly intake: Intake,
    private readonly settings: { readonly locks: Locks; readonly stopping: AbortSignal },
  ) {
    this.direct = new DirectDeliveries(vault, originals, intake, settings.stopping);
  }

  /** After `stopping` has aborted. What is unfinished is left for the next process. */
  async stop(): Promise<void> {
    await Promise.allSettled(this.working);
  }

  async open(plan: DepositPlan, origin: Origin): Promise<Written & { id: string }> {
    const id = randomUUID();
    return { id, ...(await this.vault.deposits.execute(id, origin, () => [{ type: 'DepositOpened', data: plan }])) };
  }

  /** @param part from 1 */
  async receive(id: string, part: number, content: AsyncIterable<Buffer>, origin: Origin): Promise<Written> {
    mustAwaitPart(existingDeposit(await this.vault.deposits.load(id)), part);
    const file = await this.originals.quarantine.take(id, content);
    return this.change(id, origin, (deposit) => receivePart(deposit, { part, ...file }));
  }

  submit(id: string, origin: Origin): Promise<Written> {
    return this.change(id, origin, (deposit) => submitDeposit(deposit, !!this.intake.scanner));
  }

  /** Gives the deposit once it is stored, refused or held, whichever process sees to that. */
  async settle(id: string): Promise<Deposit> {
    for (; ; await setTimeout(POLL_MS, undefined, { signal: this.settings.stopping })) {
      await this.attend(id, ({ state }) => state === 'checking');
      const deposit = existingDeposit(await this.vault.deposits.load(id));
      if (deposit.state !== 'checking') return deposit;
    }
  }

  /** Takes a deposit through its checks, unless someone is doing that. */
  async attend(id: string, isDue: (deposit: Deposit) => boolean): Promise<void> {
    await this.locked(id, async (deposit, signal) => {
      if (!isDue(deposit)) return;
      const origin: Origin = { agent: deposit.agent, source: 'api' };
      const { release, needsScan } = deposit;
      const verdict: Verdict =
        needsScan && !this.intake.scanner
          ? { verdict: 'held', why: 'The process that took it up has no virus scanner' }
          : await this.intake.take({ ...deposit, arrivals: this.arrivalsOf(id, deposit), release, signal });
      if (verdict.verdict === 'held') await this.change(id, origin, (now) => holdDeposit(now, verdict.why));
      else await this.end(id, origin, await this.resultOf(id, deposit, verdict, origin));
    });
  }

  async cancel(id: string, origin: Origin, why: string): Promise<Written> {
    const ended = await this.locked(id, ({ state }) => {
      if (state === 'stored')
        throw new Refusal('wrong-state', 'This deposit has been stored. Remove its files instead.');
      return this.end(id, origin, { faults: [{ pointer: '', detail: why }], warnings: [] });
    });
    if (!ended) throw new Refusal('wrong-state', 'This deposit is being checked. Try again in a moment.');
    return ended;
  }

  change(id: string, origin: Origin, decide: (deposit: Deposit) => DepositEvent[]): Promise<Written> {
    return this.vault.deposits.execute(id, origin, (deposit) => decide(existingDeposit(deposit)));
  }

  private arrivalsOf(id: string, { files, parts }: Deposit): Arrival[] {
    return files.flatMap((declared, index): Arrival[] => {
      const { sha256 = '', bytes = 0, receivedAt = '' } = parts[index] ?? {};
      return [
        {
          declared,
          actual: { sha256, bytes },
          receivedAt,
          open: (work) => this.originals.quarantine.withFile(id, sha256, work),
        },
      ];
    });
  }

  private async resultOf(
    id: string,
    deposit: Deposit,
    verdict: Exclude<Verdict, { verdict: 'held' }>,
    origin: Origin,
  ): Promise<DepositResult> {
    const { institution } = deposit;
    if (verdict.verdict === 'refused') {
      const { faults, files, localId = '' } = verdict;
      const isTold = await tellObject(this.vault, institution, verdict, origin, id);
      return { faults, warnings: [], ...(isTold ? { object: objectIdOf(institution, localId) } : { refused: files }) };
    }

    const { placing, warnings } = verdict;
    const object = objectIdOf(institution, placing.localId);
    try {
      await place(this.vault, { ...placing, deposit: id }, origin, (found) => refuseIfOvertaken(found, placing, id));
      return { object, faults: [], warnings };
    } catch (error) {
      if (!(error instanceof Refusal) || error.code === 'unavailable') throw error;
      return { object, faults: [{ pointer: '', detail: error.message.replace(/\.$/, '') }], warnings: [] };
    }
  }

  /** Quarantine is emptied after the end is durable, and the steward makes up for a crash between the two. */
  private async end(id: string, origin: Origin, result: DepositResult): Promise<Written> {
    const ended = await this.change(id, origin, (deposit) => endDeposit(deposit, result));
    await this.originals.quarantine.remove(id, ended.state?.parts.flatMap((part) => part ?? []) ?? []);
    return ended;
  }

  private async locked<Result>(
    id: string,
    work: (deposit: Deposit, signal: AbortSignal) => Promise<Result>,
  ): Promise<Result | undefined> {
    const lock = await this.settings.locks.tryTake(`hvault deposit ${id}`);
    if (!lock) return undefined;
    const signal = AbortSignal.any([this.settings.stopping, lock.lost]);
    const done = this.vault.deposits.load(id).then((deposit) => work(existingDeposit(deposit), signal));
    this.working.add(done);
    return done.finally(() => {
      this.working.delete(done);
      lock.release();
    });
  }
}
