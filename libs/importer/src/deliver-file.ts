import { FirstSeen } from '#libs/first-seen';
import { catalogueOf } from '#libs/formats';
import type { Incoming, Originals } from '#libs/originals';
import { Plugins } from '#libs/plugins';
import { QualityMeter } from '#libs/quality';
import type { Quality } from '#libs/vault';
import { Delivery, type Means } from './delivery.js';
import { workThrough } from './in-flight.js';
import { LaterRuns } from './later-runs.js';
import { type Content, fileOf, type Order } from './order.js';
import { addToReport } from './report.js';
import type { RunIndex } from './run-index.js';
import type { Survey } from './survey.js';

export interface Setting extends Pick<Means, 'vault' | 'write' | 'counts' | 'onChange'> {
  readonly originals: Originals;
  readonly index: RunIndex;
  readonly importRun?: string;
  readonly report: Incoming;
  readonly stopping: AbortSignal;
}

/** What a run and a dry run have in common: all but whether `write` writes. */
export async function deliverFile(content: Content, order: Order & Survey, setting: Setting): Promise<Quality> {
  const { vault, originals, importRun, report, stopping } = setting;
  const registry = await vault.registry();
  const attached = order.source?.plugins ?? [];
  const plugins = attached.length > 0 ? new Plugins(attached, catalogueOf(registry), stopping) : undefined;
  const mostKeys = order.total + (order.deletions ?? 0);

  return originals.withScratch(async (scratch) => {
    const { redoes, institution } = order;
    const laterRuns = redoes && (await LaterRuns.since(redoes.deliveredAt, institution, await scratch(), setting));
    const ids = new FirstSeen(await scratch(), mostKeys);
    const meter = new QualityMeter(new FirstSeen(await scratch(), mostKeys));
    const delivery = new Delivery(order, { ...setting, ids, meter, plugins, laterRuns });
    const entries = fileOf(content, order, registry, originals).entries();
    await workThrough(entries, delivery, (notes) => addToReport(report, importRun, notes), stopping);
    return meter.quality;
  });
}
