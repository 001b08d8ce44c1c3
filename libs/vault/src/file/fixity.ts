import type { Fact } from '../fact.js';
import type { ObjectEvent } from '../object/events.js';
import type { HeritageObject } from '../object/state.js';
import type { FileName } from './file.js';

export interface FixityResult {
  readonly file: FileName;
  /** The rest of a sentence about the file, if something is wrong with it. */
  readonly why?: string;
}

export function recordFixity(object: HeritageObject, results: readonly FixityResult[]): ObjectEvent[] {
  const sound = results.flatMap(({ file, why }) => (why ? [] : file));
  const events: ObjectEvent[] = recoveriesOf(object, sound);
  if (sound.length > 0) events.push({ type: 'FixityConfirmed', data: { files: sound } });
  for (const { file, why } of results) if (why) events.push({ type: 'FixityFailed', data: { file, why } });
  return events;
}

/**
 * @param sound files that have just been found whole in storage
 * @param unnoticed the digests of those that were damaged, though no check had found that
 */
export function recoveriesOf(
  { files }: HeritageObject,
  sound: readonly FileName[],
  unnoticed: readonly string[] = [],
): ObjectEvent[] {
  const wasDamaged = ({ sha256 = '' }: FileName): boolean => files.damaged.has(sha256) || unnoticed.includes(sha256);
  const mended = new Map(sound.filter(wasDamaged).map((file) => [file.sha256, file]));
  return [...mended.values()].map((file) => ({ type: 'FileRecovered', data: { file } }));
}

export interface FixityTally {
  objects: number;
  files: number;
  failures: number;
}

/** A round checks every stored file of the vault. */
export type FixityRoundEvent =
  { type: 'FixityRoundBegan'; data: Record<string, never> } | { type: 'FixityRoundEnded'; data: FixityTally };

export interface FixityRound {
  readonly agent: string;
  readonly beganAt: string;
  readonly result?: FixityTally & { readonly endedAt: string };
}

export const FIXITY_STREAM = 'fixity';

/** The state is the newest round. */
export function evolveFixityRound(
  round: FixityRound | undefined,
  fact: Fact<FixityRoundEvent>,
): FixityRound | undefined {
  if (fact.type === 'FixityRoundBegan') return { agent: fact.agent, beganAt: fact.time };
  return round && { ...round, result: { ...fact.data, endedAt: fact.time } };
}

/** A round that is under way is left to go on. */
export function beginFixityRound(round: FixityRound | undefined): FixityRoundEvent[] {
  return round && !round.result ? [] : [{ type: 'FixityRoundBegan', data: {} }];
}
