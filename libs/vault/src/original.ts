import { Refusal } from './refusal.js';

/** A file in the originals store. */
export interface Original {
  sha256: string;
  bytes: number;
}

export const SHA256 = /^[0-9a-f]{64}$/;

/** Several imports may deliver the same bytes, so what befalls a file has a stream of its own. */
export interface OriginalEvent {
  type: 'OriginalRedacted';
  data: { original: Original; institution?: string; reason: string };
}

export function originalStreamOf(sha256: string): string {
  return `original-${sha256}`;
}

export function redactOriginal(isRedacted: boolean, data: OriginalEvent['data']): OriginalEvent[] {
  // It is also the report of every import that has nothing to report.
  if (data.original.bytes === 0) throw new Refusal('invalid', 'This file is empty, so there is nothing to redact.');
  return isRedacted ? [] : [{ type: 'OriginalRedacted', data }];
}
