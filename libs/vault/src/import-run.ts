import type { Fact } from './fact.js';
import type { Original } from './original.js';

/** How a file is read. What is left out is worked out from the file. */
export interface ReadingOptions {
  format?: string;
  idColumn?: string;
  map?: { field: string; column: string }[];
  split?: string;
  encoding?: string;
  sheet?: string;
}

export interface ImportOptions extends ReadingOptions {
  as?: string;
  dataset?: string;
}

export interface ImportPlan {
  institution: string;
  fileName: string;
  original: Original;
  /** How many records the file holds. */
  total: number;
  options: ImportOptions;
}

export interface ImportCounts {
  read: number;
  created: number;
  updated: number;
  unchanged: number;
  rejected: number;
}

export interface ImportResult {
  counts: ImportCounts;
  report: Original;
  /** Why the run stopped before the end of its file, if it did. */
  failure?: string;
}

export type ImportEvent = { type: 'ImportStarted'; data: ImportPlan } | { type: 'ImportFinished'; data: ImportResult };

export interface ImportRun extends ImportPlan {
  readonly agent: string;
  readonly startedAt: string;
  readonly result?: ImportResult & { readonly finishedAt: string; readonly position: string };
}

export function importStreamOf(runId: string): string {
  return `import-${runId}`;
}

export function evolveImportRun(run: ImportRun | undefined, fact: Fact<ImportEvent>): ImportRun | undefined {
  if (fact.type === 'ImportStarted') return { ...fact.data, agent: fact.agent, startedAt: fact.time };
  return run && { ...run, result: { ...fact.data, finishedAt: fact.time, position: fact.position } };
}

export const IMPORT_TYPES: readonly string[] = ['ImportStarted', 'ImportFinished'] satisfies ImportEvent['type'][];

export function isImportEvent<Event extends { type: string }>(event: Event): event is Event & ImportEvent {
  return IMPORT_TYPES.includes(event.type);
}

/** The file that an event brings into the vault. */
export function originalIn(event: ImportEvent): Original {
  return event.type === 'ImportStarted' ? event.data.original : event.data.report;
}
