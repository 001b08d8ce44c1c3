import type { ExaminedFile, FileName, FileStep, LinkedFile, StoredFile } from './file.js';

interface Versioned {
  /** From 1, for each name. */
  version: number;
  /** The earlier version that the undoing of an import brings back. */
  restores?: number;
}

export interface LinkCheck {
  file: FileName;
  outcome: FileStep['outcome'];
  detail: string;
}

export type FileEvent =
  | { type: 'FileStored'; data: StoredFile & Versioned & { steps: FileStep[]; deposit?: string } }
  | { type: 'FileLinked'; data: LinkedFile & Versioned }
  | { type: 'FileRemoved'; data: { file: FileName; reason?: string } }
  | { type: 'FilesRefused'; data: { files: ExaminedFile[]; deposit?: string } }
  | { type: 'FixityConfirmed'; data: { files: FileName[] } }
  | { type: 'FixityFailed'; data: { file: FileName; why: string } }
  | { type: 'FileRecovered'; data: { file: FileName } }
  | { type: 'FileLinkChecked'; data: LinkCheck };

const TYPES: ReadonlySet<string> = new Set<FileEvent['type']>([
  'FileStored',
  'FileLinked',
  'FileRemoved',
  'FilesRefused',
  'FixityConfirmed',
  'FixityFailed',
  'FileRecovered',
  'FileLinkChecked',
]);

export function isFileEvent<Event extends { type: string }>(
  event: Event,
): event is Extract<Event, { type: FileEvent['type'] }> {
  return TYPES.has(event.type);
}
