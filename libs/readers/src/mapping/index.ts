import type { Fault, Mapping } from '#libs/vault';
import type { DeliveredFile } from '../delivered-file.js';
import type { ReadOptions } from '../reader.js';

export interface SourceField {
  readonly selector: string;
  /** In how many of the sampled records it has a value. */
  readonly filled: number;
  readonly examples: readonly string[];
}

export interface Suggestion {
  readonly mapping: Mapping;
  readonly sampled: number;
  readonly unmapped: readonly SourceField[];
  readonly notes: readonly string[];
}

export function faultsOfMapping(_document: unknown): Fault[] {
  return [];
}

export function suggestMapping(
  _file: DeliveredFile,
  _options: ReadOptions,
  _earlier: readonly { name: string; mapping: Mapping }[],
): Promise<Suggestion> {
  return Promise.reject(new Error('To be written'));
}
