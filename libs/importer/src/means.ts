import type { FirstSeen } from '#libs/first-seen';
import type { Plugins } from '#libs/plugins';
import type { QualityMeter } from '#libs/quality';
import type { Vault } from '#libs/streams';
import type { EntityEvent, ImportCounts, ObjectEvent } from '#libs/vault';
import type { LaterRuns } from './later-runs.js';
import type { Writers } from './writers.js';

export type Effect = 'created' | 'updated' | 'withdrawn' | 'deprecated';

/** What a file's entries are taken to their objects and entities with. */
export interface Means extends Writers {
  readonly vault: Vault;
  readonly counts: ImportCounts;
  /** Where each ID first stood. */
  readonly ids: FirstSeen;
  readonly meter: QualityMeter;
  readonly plugins?: Plugins;
  readonly laterRuns?: LaterRuns;
  readonly onChange?: (localId: string, effect: Effect, events: readonly (ObjectEvent | EntityEvent)[]) => void;
}
