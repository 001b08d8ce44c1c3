import type { EventTypeCode } from '#libs/preservation-terms';
import type { DeclaredFile, FileStep, Original } from '#libs/vault';

/** A file in quarantine. */
export interface Arrival {
  readonly declared: DeclaredFile;
  readonly actual: Original;
  readonly receivedAt: string;
  /** Lends the work the file on this machine, or nothing if it is gone. */
  readonly open: <Result>(work: (localFile?: string) => Promise<Result>) => Promise<Result>;
}

/** Of a step that has just been taken. */
export function step(type: EventTypeCode, detail: string, rest: Partial<FileStep> = {}): FileStep {
  return { type, dateTime: new Date().toISOString(), outcome: 'success', detail, ...rest };
}

export const sentenceOf = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
