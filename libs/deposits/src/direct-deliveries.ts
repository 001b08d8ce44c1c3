import { randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import type { Originals } from '#libs/originals';
import type { Outcome, Vault } from '#libs/streams';
import {
  type DeclaredFile,
  type Deposit,
  type DepositEvent,
  type DepositPlan,
  type HeritageObject,
  type ObjectEvent,
  type Origin,
  type Original,
  Refusal,
} from '#libs/vault';
import type { Arrival } from './arrival.js';
import type { Intake, Outcome as Verdict } from './intake.js';
import { place, tellObject } from './to-object.js';

/** What became of a file that was sent by itself. */
type FileDeposit =
  | { readonly stored: Outcome<HeritageObject | undefined, ObjectEvent>; readonly warnings: string[] }
  | { readonly held: Outcome<Deposit | undefined, DepositEvent>; readonly id: string; readonly why: string };

/** Files that come by themselves or with an import. They get a deposit only if something must be remembered of them. */
export class DirectDeliveries {
  constructor(
    private readonly vault: Vault,
    private readonly originals: Originals,
    private readonly intake: Intake,
    private readonly stopping: AbortSignal,
  ) {}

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
        signal: this.stopping,
      });
      if (verdict.verdict === 'accepted')
        return {
          stored: await place(this.vault, verdict.placing, origin, check),
          warnings: verdict.placing.files[0]?.warnings ?? [],
        };
      if (verdict.verdict === 'held') return this.hold({ institution, localId }, [arrival], verdict.why, origin);

      await tellObject(this.vault, institution, verdict, origin);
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
    if (
      await tellObject(this.vault, plan.institution, { ...verdict, localId: plan.localId ?? plan.fallbackId }, origin)
    )
      return;
    await this.vault.deposits.execute(randomUUID(), origin, () => [
      { type: 'DepositOpened', data: { ...plan, files: arrivals.map(({ declared }) => declared) } },
      { type: 'DepositEnded', data: { faults: verdict.faults, warnings: [], refused: verdict.files } },
    ]);
  }
}
