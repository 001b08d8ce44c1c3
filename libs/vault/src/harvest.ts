import type { Fact } from './fact.js';
import type { ImportCounts } from './import-run.js';
import type { Source } from './source.js';

export interface HarvestResult {
  counts: ImportCounts;
  /** The imports that it made. */
  runs: string[];
  failure?: string;
}

export type HarvestEvent =
  | { type: 'HarvestBegan'; data: { source: string; institution: string; full: boolean } }
  | { type: 'HarvestEnded'; data: HarvestResult & { source: string; institution: string } };

/** The latest harvest of a stored source. */
export interface Harvest {
  readonly agent: string;
  readonly beganAt: string;
  readonly result?: HarvestResult & { readonly endedAt: string; readonly position: string };
}

export function harvestStreamOf(source: string): string {
  return `harvest-${source}`;
}

export function evolveHarvest(harvest: Harvest | undefined, fact: Fact<HarvestEvent>): Harvest | undefined {
  if (fact.type === 'HarvestBegan') return { agent: fact.agent, beganAt: fact.time };
  const { counts, runs, failure } = fact.data;
  return harvest && { ...harvest, result: { counts, runs, failure, endedAt: fact.time, position: fact.position } };
}

const RETRY_MINUTES = 15;

/** When the source is next to be harvested, in milliseconds since 1970. One that never ended is due at once. */
export function harvestDueAt({ url, everyMinutes = Infinity }: Source, last: Harvest | undefined): number {
  if (!url) return Infinity;
  if (!last) return everyMinutes === Infinity ? Infinity : 0;
  if (!last.result) return 0;
  const isRetried = last.result.failure && everyMinutes !== Infinity;
  return isRetried
    ? Date.parse(last.result.endedAt) + Math.min(everyMinutes, RETRY_MINUTES) * 60_000
    : Date.parse(last.beganAt) + everyMinutes * 60_000;
}
