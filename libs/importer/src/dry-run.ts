import {
  type Core,
  type CoreField,
  type EntityEvent,
  labelOf,
  type ImportCounts,
  noCounts,
  type ObjectEvent,
  type Quality,
} from '#libs/vault';
import type { Setting } from './deliver-file.js';
import type { Effect } from './means.js';
import type { Order } from './order.js';
import { summaryOf } from './report.js';
import type { Survey } from './survey.js';
import { pretendersOf } from './writers.js';

const MOST_SHOWN_OF_AN_EFFECT = 100;

export interface Change {
  readonly localId: string;
  readonly effect: Effect;
  /** The core as it would be, if that would change, and the fields that would. */
  readonly core?: Core;
  readonly fields?: readonly CoreField[];
  /** An entity's name, if its description would change. */
  readonly label?: string;
  readonly events: readonly (ObjectEvent | EntityEvent)['type'][];
}

export interface DryRun extends ImportCounts, Survey, Pick<Order, 'institution' | 'fileName' | 'mapping'> {
  readonly dryRun: true;
  /** The first hundred of each effect. */
  readonly changes: readonly Change[];
  readonly warnings: readonly string[];
  readonly quality: Quality;
}

/** Decides all that a run would, on the objects and entities as they are now. */
export function dryRun(
  deliver: (setting: Setting) => Promise<Quality>,
  order: Order,
  surveyed: Survey,
  around: Pick<Setting, 'vault' | 'originals' | 'index' | 'stopping'>,
): Promise<DryRun> {
  const counts = noCounts();
  const changes: Record<Effect, Change[]> = { created: [], updated: [], withdrawn: [], deprecated: [] };
  const onChange = (localId: string, effect: Effect, events: readonly (ObjectEvent | EntityEvent)[]): void => {
    if (changes[effect].length === MOST_SHOWN_OF_AN_EFFECT) return;
    const { core, changed: fields } = events.find((event) => event.type === 'CoreDescribed')?.data ?? {};
    const described = events.find((event) => event.type === 'EntityDescribed');
    const label = described && labelOf(described.data.description);
    changes[effect].push({
      localId,
      effect,
      core,
      fields,
      label,
      events: [...new Set(events.map(({ type }) => type))],
    });
  };

  return around.originals.receive(async (report) => {
    const setting = { ...around, ...pretendersOf(around.vault), counts, report, onChange };
    const quality = await deliver(setting);
    const { institution, fileName, mapping } = order;
    const warnings = await summaryOf(report.read(), fileName);
    return {
      dryRun: true,
      institution,
      fileName,
      mapping,
      ...surveyed,
      ...counts,
      warnings,
      changes: Object.values(changes).flat(),
      quality,
    };
  });
}
