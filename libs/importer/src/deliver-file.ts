import { FirstSeen } from '#libs/first-seen';
import { catalogueOf } from '#libs/formats';
import type { Incoming, Originals } from '#libs/originals';
import { Plugins } from '#libs/plugins';
import { QualityMeter } from '#libs/quality';
import type { Entry } from '#libs/readers';
import type { Quality, RefusedRecord } from '#libs/vault';
import { Deletions } from './deletions.js';
import { Delivery } from './delivery.js';
import { checked } from './entities/checks.js';
import { EntityIntake } from './entities/intake.js';
import { workThrough } from './in-flight.js';
import { LaterRuns } from './later-runs.js';
import type { Means } from './means.js';
import { type Content, fileOf, type Order } from './order.js';
import { addToReport, type Note } from './report.js';
import { type RunIndex, scopeOf } from './run-index.js';
import type { Survey } from './survey.js';

export interface Setting extends Pick<Means, 'vault' | 'write' | 'writeEntity' | 'counts' | 'onChange'> {
  readonly originals: Originals;
  readonly index: RunIndex;
  readonly importRun?: string;
  readonly report: Incoming;
  readonly stopping: AbortSignal;
  readonly recordRefusals?: (refusals: RefusedRecord[]) => Promise<unknown>;
}

/** What a run and a dry run have in common: all but whether the writers write. */
export async function deliverFile(content: Content, order: Order & Survey, setting: Setting): Promise<Quality> {
  const { vault, originals, importRun, report, stopping } = setting;
  const registry = await vault.registry();
  const attached = order.source?.plugins ?? [];
  const plugins = attached.length > 0 ? new Plugins(attached, catalogueOf(registry), stopping) : undefined;
  const mostKeys = order.total + (order.deletions ?? 0);
  const tell = async (notes: readonly Note[]): Promise<void> => {
    const refusals = plugins?.takeRefusals() ?? [];
    if (refusals.length > 0) await setting.recordRefusals?.(refusals);
    await addToReport(report, importRun, notes);
  };

  return originals.withScratch(async (scratch) => {
    const { redoes } = order;
    const laterRuns = redoes && (await LaterRuns.since(redoes.deliveredAt, scopeOf(order), await scratch(), setting));
    const ids = new FirstSeen(await scratch(), mostKeys);
    const meter = new QualityMeter(new FirstSeen(await scratch(), mostKeys));
    const means = { ...setting, ids, meter, plugins, laterRuns };
    const deletions = new Deletions(means);
    const entries = (): AsyncIterable<Entry> =>
      checked(fileOf(content, order, registry, originals).entries(), registry);
    const entities = await EntityIntake.prepare(entries, order, means, { ...setting, scratch });
    await workThrough(entries(), new Delivery(order, means, deletions, entities), tell, stopping);
    await workThrough(deletions.parts(), deletions, tell, stopping);
    if (entities) {
      await workThrough(entities.absences.lacking(), entities.absences, tell, stopping);
      await tell(entities.absences.caution);
    }
    return meter.quality;
  });
}
