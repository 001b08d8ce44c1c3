import type { Fact } from '../fact.js';
import type { Original } from '../original.js';
import { type Fault, Refusal } from '../refusal.js';
import type { ExaminedFile, FileUse } from './file.js';

/** A file as its sender declares it. */
export interface DeclaredFile extends Partial<Original> {
  name: string;
  use: FileUse;
  mediaType?: string;
}

/** Files for one object, which are stored together or not at all. */
export interface DepositPlan {
  institution: string;
  /** Without it, the object is known by its record or by its first file. */
  localId?: string;
  /** The embedded element that gives the local ID, if that is not the identifier. */
  idElement?: string;
  /** The local ID if the file gives none. By default it is made from the file's digest. */
  fallbackId?: string;
  dataset?: string;
  /** The core's type, unless the record or the file gives one. */
  type?: string;
  files: DeclaredFile[];
}

export interface DepositResult {
  /** Unless the deposit was refused before its object was known. */
  object?: string;
  /** None if it was stored. */
  faults: Fault[];
  warnings: string[];
  /** What was done with refused files, if there is no object whose history could tell it. */
  refused?: ExaminedFile[];
}

export type DepositEvent =
  | { type: 'DepositOpened'; data: DepositPlan }
  | { type: 'DepositPartReceived'; data: Original & { part: number } }
  | { type: 'DepositSubmitted'; data: { needsScan: boolean } }
  | { type: 'DepositHeld'; data: { why: string } }
  | { type: 'DepositReleased'; data: { reason: string } }
  | { type: 'DepositEnded'; data: DepositResult };

export type DepositState = 'open' | 'checking' | 'held' | 'stored' | 'refused';

export interface Deposit extends DepositPlan {
  readonly state: DepositState;
  readonly agent: string;
  readonly openedAt: string;
  readonly submittedAt?: string;
  /** Then a process that has no scanner leaves it alone. */
  readonly needsScan?: boolean;
  readonly changedAt: string;
  /** What has arrived of each file, in their order. */
  readonly parts: readonly ((Original & { readonly receivedAt: string }) | undefined)[];
  /** Why it could not be scanned, if it has ever been held. */
  readonly hold?: string;
  /** Why an admin has let it go on without a scan. */
  readonly release?: string;
  readonly result?: DepositResult;
  readonly position: string;
}

export const MOST_FILES_IN_DEPOSIT = 500;

const PREFIX = 'deposit-';

export const depositStreamOf = (id: string): string => PREFIX + id;
export const depositIdIn = (stream: string): string | undefined =>
  stream.startsWith(PREFIX) ? stream.slice(PREFIX.length) : undefined;

export function evolveDeposit(deposit: Deposit | undefined, fact: Fact<DepositEvent>): Deposit | undefined {
  const { agent, time, position } = fact;
  const stamp = { changedAt: time, position };
  if (fact.type === 'DepositOpened')
    return {
      ...fact.data,
      ...stamp,
      state: 'open',
      agent,
      openedAt: time,
      parts: fact.data.files.map(() => undefined),
    };
  return deposit && { ...deposit, ...stamp, ...changesOf(deposit, fact) };
}

function changesOf(
  { parts }: Deposit,
  { type, data, time }: Fact<Exclude<DepositEvent, { type: 'DepositOpened' }>>,
): Partial<Deposit> {
  switch (type) {
    case 'DepositPartReceived':
      return { parts: parts.with(data.part - 1, { sha256: data.sha256, bytes: data.bytes, receivedAt: time }) };
    case 'DepositSubmitted':
      return { state: 'checking', submittedAt: time, needsScan: data.needsScan };
    case 'DepositHeld':
      return { state: 'held', hold: data.why };
    case 'DepositReleased':
      return { state: 'checking', release: data.reason, needsScan: false };
    case 'DepositEnded':
      return { state: data.faults.length > 0 ? 'refused' : 'stored', result: data };
  }
}

export function existingDeposit(deposit: Deposit | undefined): Deposit {
  if (!deposit) throw new Refusal('not-found', 'There is no such deposit.');
  return deposit;
}

/** @param part from 1 */
export function mustAwaitPart({ state, files }: Deposit, part: number): void {
  if (!files[part - 1]) throw new Refusal('not-found', `This deposit has the parts 1 to ${files.length}.`);
  if (state !== 'open') throw new Refusal('wrong-state', `This deposit takes no more parts: it is ${state}.`);
}

/** Until the deposit is submitted, a part can be sent again. */
export function receivePart(deposit: Deposit, data: Original & { part: number }): DepositEvent[] {
  mustAwaitPart(deposit, data.part);
  return deposit.parts[data.part - 1]?.sha256 === data.sha256 ? [] : [{ type: 'DepositPartReceived', data }];
}

export function submitDeposit({ state, files, parts }: Deposit, needsScan: boolean): DepositEvent[] {
  if (state !== 'open') return [];
  const missing = files.flatMap(({ name }, index) => (parts[index] ? [] : `part ${index + 1} (${name})`));
  if (missing.length > 0) throw new Refusal('wrong-state', `The deposit still lacks ${missing.join(', ')}.`);
  return [{ type: 'DepositSubmitted', data: { needsScan } }];
}

export function holdDeposit({ state }: Deposit, why: string): DepositEvent[] {
  return state === 'checking' ? [{ type: 'DepositHeld', data: { why } }] : [];
}

export function releaseDeposit({ state, release }: Deposit, reason: string): DepositEvent[] {
  if (release !== undefined) return [];
  if (state !== 'held')
    throw new Refusal('wrong-state', `Only a held deposit can be released, and this one is ${state}.`);
  return [{ type: 'DepositReleased', data: { reason } }];
}

export function endDeposit({ result }: Deposit, data: DepositResult): DepositEvent[] {
  return result ? [] : [{ type: 'DepositEnded', data }];
}
