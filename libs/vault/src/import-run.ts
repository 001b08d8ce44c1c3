import type { Fact } from './fact.js';
import type { PluginAnswer } from './object/events.js';
import type { Original } from './original.js';
import type { Quality } from './quality.js';
import type { Source } from './source.js';

/** How a file is read. What is left out is worked out from the file. */
export interface ReadingOptions {
  format?: string;
  idColumn?: string;
  map?: { field: string; column: string }[];
  split?: string;
  encoding?: string;
  sheet?: string;
  /** The vocabulary that the file's entities go to. With it, the rows of a table are entities. */
  scheme?: string;
  /** Of those rows. */
  class?: string;
}

export interface ImportOptions extends ReadingOptions {
  as?: string;
  dataset?: string;
  /** Whether the file is the whole vocabulary, so that terms which it lacks are deprecated. By default only SKOS is. */
  supersede?: boolean;
}

/** How far a harvest had come with the pages that an import holds. */
export interface HarvestMark {
  /** The first request of the list, without its dates. */
  list: string;
  /** The source's time when the list was begun. Once the list is complete, the next one starts there. */
  begunAt: string;
  from?: string;
  /** Unless the list is complete. */
  token?: string;
}

/** Where the entities of a file go. */
export interface EntityPlan {
  scheme: string;
  /** Which imported entities are deprecated if the file lacks them: all, or those that came as SKOS. */
  supersedes?: 'all' | 'skos';
}

export interface ImportPlan {
  /** A vocabulary may come from none. */
  institution?: string;
  fileName: string;
  original: Original;
  /** How many records the file holds. */
  total: number;
  /** And how many it says have been deleted. */
  deletions?: number;
  /** As they were given, and as they were understood. */
  asked: ImportOptions;
  options: ImportOptions;
  /** What was worked out from the file, in sentences. */
  choices: string[];
  /** Those of the kept records. */
  formats: string[];
  /** If the file has any. */
  entities?: EntityPlan;
  mapping?: { name: string; version: number };
  source?: Pick<Source, 'name' | 'plugins'>;
  harvest?: HarvestMark;
  /** The import window that it came through. Closing that stops it. */
  window?: { id: string; receivedAt: string; dataTypeVersion?: string; certificate: string };
  /** It brings digital files rather than records, and its original is only their list. */
  ofFiles?: true;
  /** The run whose file it reads again, and when that file first came. */
  redoes?: { id: string; deliveredAt: string };
  /** The run that it takes back. It then reads no file. */
  undoes?: string;
}

export const IMPORT_COUNTS = [
  'read',
  'created',
  'updated',
  'unchanged',
  'rejected',
  'withdrawn',
  'deprecated',
  'spared',
] as const;

/** A deletion is no record, and so is not `read`. An undoing reads objects, and has `updated` those that it restores. */
export interface ImportCounts {
  read: number;
  created: number;
  updated: number;
  unchanged: number;
  rejected: number;
  withdrawn?: number;
  /** Entities that were deleted at their source, that a new version lacks, or whose import is undone. */
  deprecated?: number;
  /** Left as they are, for others have changed them since. */
  spared?: number;
}

export const noCounts = (): ImportCounts => ({ read: 0, created: 0, updated: 0, unchanged: 0, rejected: 0 });

export function sumOfCounts(all: readonly Partial<ImportCounts>[]): ImportCounts {
  const sum = noCounts();
  for (const counts of all)
    for (const name of IMPORT_COUNTS) if (counts[name]) sum[name] = (sum[name] ?? 0) + counts[name];
  return sum;
}

export interface ImportResult {
  counts: ImportCounts;
  report: Original;
  quality?: Quality;
  /** Why the run stopped before the end of its file, if it did. */
  failure?: string;
}

/** A plug-in's answer against a record. The record may have no object, so the run holds it. */
export interface RefusedRecord extends Omit<PluginAnswer, 'warnings'> {
  localId: string;
}

export type ImportEvent =
  | { type: 'ImportStarted'; data: ImportPlan }
  | { type: 'ImportTakenUp'; data: Record<string, never> }
  | { type: 'RecordsRefused'; data: { refusals: RefusedRecord[] } }
  | { type: 'ImportFinished'; data: ImportResult }
  | { type: 'ImportUndone'; data: { by: string } };

export type ImportBoundary = Extract<ImportEvent, { type: 'ImportStarted' | 'ImportFinished' }>;

export interface ImportStep {
  readonly time: string;
  readonly status: 'received' | 'writing' | 'resumed' | 'finished' | 'failed' | 'undone';
  readonly detail?: string;
}

export interface ImportRun extends ImportPlan {
  readonly agent: string;
  readonly startedAt: string;
  /** All that it writes lies between this position and that of its result. */
  readonly startPosition: string;
  readonly trail: readonly ImportStep[];
  readonly result?: ImportResult & { readonly finishedAt: string; readonly position: string };
}

export function importStreamOf(runId: string): string {
  return `import-${runId}`;
}

export function evolveImportRun(run: ImportRun | undefined, fact: Fact<ImportEvent>): ImportRun | undefined {
  if (fact.type === 'RecordsRefused') return run;
  const { time, agent, position } = fact;
  const trail = [...(run?.trail ?? []), { time, ...stepOf(fact, run) }];
  if (fact.type === 'ImportStarted') return { ...fact.data, agent, startedAt: time, startPosition: position, trail };
  const result = fact.type === 'ImportFinished' ? { ...fact.data, finishedAt: time, position } : run?.result;
  return run && { ...run, trail, result };
}

function stepOf(
  { type, data }: Exclude<ImportEvent, { type: 'RecordsRefused' }>,
  run?: ImportRun,
): Omit<ImportStep, 'time'> {
  switch (type) {
    case 'ImportStarted':
      return { status: 'received' };
    case 'ImportTakenUp':
      return { status: run?.trail.length === 1 ? 'writing' : 'resumed' };
    case 'ImportFinished':
      return { status: data.failure ? 'failed' : 'finished', detail: data.failure };
    case 'ImportUndone':
      return { status: 'undone', detail: `by ${data.by}` };
  }
}

/** The events that begin and end a run, each of which names a file. */
export const IMPORT_TYPES: readonly string[] = ['ImportStarted', 'ImportFinished'] satisfies ImportBoundary['type'][];

export function isImportEvent<Event extends { type: string }>(event: Event): event is Event & ImportBoundary {
  return IMPORT_TYPES.includes(event.type);
}

/** The file that an event brings into the vault. */
export function originalIn(event: ImportBoundary): Original {
  return event.type === 'ImportStarted' ? event.data.original : event.data.report;
}
