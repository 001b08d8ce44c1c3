import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import type { Locks } from '#libs/database';
import type { Originals } from '#libs/originals';
import type { Outcome, Vault } from '#libs/streams';
import {
  addDataset,
  type DeclaredFile,
  type Deposit,
  type DepositEvent,
  type DepositPlan,
  type DepositResult,
  endDeposit,
  existingDeposit,
  type HeritageObject,
  holdDeposit,
  mustAwaitPart,
  objectIdOf,
  type ObjectEvent,
  type Origin,
  type Original,
  receivePart,
  Refusal,
  submitDeposit,
} from '#libs/vault';
import type { Arrival } from './arrival.js';
import type { Intake, Outcome as Verdict } from './intake.js';
import { placeFiles, type Placing } from './placing.js';

type Written = Outcome<Deposit | undefined, DepositEvent>;

/** What became of a file that was sent by itself. */
export type FileDeposit =
  | { readonly stored: Outcome<HeritageObject | undefined, ObjectEvent>; readonly warnings: string[] }
  | { readonly held: Written; readonly id: string; readonly why: string };

const POLL_MS = 200;

/** Deposits, from their opening to their end. Among all processes, one at a time works on each. */
export class Deposits {
  private readonly working = new Set<Promise<unknown>>();

  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
    readonly intake: Intake,
    private readonly settings: { readonly locks: Locks; readonly stopping: AbortSignal },
  ) {}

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

  /**
   * Takes one file for an object in one request. Only if it has to be held does it become a deposit.
   *
   * @param check may refuse the object as it stands when the file is ready
   */
  sendFile(
    object: HeritageObject,
    declared: DeclaredFile,
    content: AsyncIterable<Buffer>,
    origin: Origin,
    check: (object?: HeritageObject) => void,
  ): Promise<FileDeposit> {
    const { institution, localId } = object;
    return this.originals.receive(async (incoming) => {
      const { sha256, bytes, path } = await incoming.take(content);
      const arrival: Arrival = {
        declared,
        actual: { sha256, bytes },
        receivedAt: new Date().toISOString(),
        open: (work) => work(path),
      };
      const verdict = await this.intake.take({
        institution,
        localId,
        arrivals: [arrival],
        signal: this.settings.stopping,
      });
      if (verdict.verdict === 'accepted')
        return {
          stored: await this.place(verdict.placing, origin, check),
          warnings: verdict.placing.files[0]?.warnings ?? [],
        };
      if (verdict.verdict === 'held') return this.hold({ institution, localId }, [arrival], verdict.why, origin);

      await this.tellObject(institution, verdict, origin);
      const faults = verdict.faults.map(({ pointer, detail }) => ({
        pointer: pointer.replace('/files/0', ''),
        detail,
      }));
      throw new Refusal(
        verdict.isNotStored ? 'unavailable' : 'file-refused',
        `${faults.map(({ detail }) => detail).join('. ')}.`,
        faults,
      );
    });
  }

  /** Makes a deposit of files that could not be scanned. */
  async hold(
    plan: Omit<DepositPlan, 'files'>,
    arrivals: readonly Arrival[],
    why: string,
    origin: Origin,
  ): Promise<Extract<FileDeposit, { held: unknown }>> {
    const id = randomUUID();
    const parts: Original[] = [];
    for (const { open } of arrivals)
      parts.push(await open((localFile = '') => this.originals.quarantine.take(id, createReadStream(localFile))));
    const held = await this.vault.deposits.execute(id, origin, () => [
      { type: 'DepositOpened', data: { ...plan, files: arrivals.map(({ declared }) => declared) } },
      ...parts.map((file, index): DepositEvent => ({
        type: 'DepositPartReceived',
        data: { part: index + 1, ...file },
      })),
      { type: 'DepositSubmitted', data: { needsScan: true } },
      { type: 'DepositHeld', data: { why } },
    ]);
    return { id, held, why };
  }

  /** Puts a refusal in the object's history. Where there is no object, a deposit that ends at once holds it. */
  async recordRefusal(
    plan: Omit<DepositPlan, 'files'>,
    arrivals: readonly Arrival[],
    verdict: Extract<Verdict, { verdict: 'refused' }>,
    origin: Origin,
  ): Promise<void> {
    if (await this.tellObject(plan.institution, { ...verdict, localId: plan.localId ?? plan.fallbackId }, origin))
      return;
    await this.vault.deposits.execute(randomUUID(), origin, () => [
      { type: 'DepositOpened', data: { ...plan, files: arrivals.map(({ declared }) => declared) } },
      { type: 'DepositEnded', data: { faults: verdict.faults, warnings: [], refused: verdict.files } },
    ]);
  }

  /** Says whether there was an object to tell. */
  private async tellObject(
    institution: string,
    { localId, files }: Extract<Verdict, { verdict: 'refused' }>,
    origin: Origin,
    deposit?: string,
  ): Promise<boolean> {
    if (localId === undefined) return false;
    const { events } = await this.vault.objects.execute(objectIdOf(institution, localId), origin, (object) =>
      object ? [{ type: 'FilesRefused', data: { files, deposit } }] : [],
    );
    return events.length > 0;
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
      const isTold = await this.tellObject(institution, verdict, origin, id);
      return { faults, warnings: [], ...(isTold ? { object: objectIdOf(institution, localId) } : { refused: files }) };
    }

    const { placing, warnings } = verdict;
    const object = objectIdOf(institution, placing.localId);
    try {
      await this.place({ ...placing, deposit: id }, origin, (found) => refuseIfOvertaken(found, placing, id));
      return { object, faults: [], warnings };
    } catch (error) {
      if (!(error instanceof Refusal) || error.code === 'unavailable') throw error;
      return { object, faults: [{ pointer: '', detail: error.message.replace(/\.$/, '') }], warnings: [] };
    }
  }

  private async place(
    placing: Placing,
    origin: Origin,
    check: (object?: HeritageObject) => void,
  ): Promise<Outcome<HeritageObject | undefined, ObjectEvent>> {
    const { institution, localId, dataset, record } = placing;
    const outcome = await this.vault.objects.execute(
      objectIdOf(institution, localId),
      record ? { ...origin, source: 'import' } : origin,
      (object) => {
        check(object);
        return placeFiles(object, placing);
      },
    );
    if (dataset) await this.vault.changeRegistry(origin, (registry) => addDataset(registry, { institution, dataset }));
    return outcome;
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

/** A file that has waited must not take the place of one that came after it. */
function refuseIfOvertaken(object: HeritageObject | undefined, { files }: Placing, deposit: string): void {
  for (const { name, receivedAt, sha256 } of files) {
    const known = object?.files.byName.get(name);
    const newest = known?.versions.last();
    const isOwn =
      !!newest && !known?.removed && (newest.sha256 === sha256 || ('deposit' in newest && newest.deposit === deposit));
    if (known && known.spokenOfAt > receivedAt && !isOwn)
      throw new Refusal(
        'wrong-state',
        `${name} has been replaced or removed since this deposit brought it. Deliver it again.`,
      );
  }
}
