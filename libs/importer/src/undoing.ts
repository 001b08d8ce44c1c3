import { randomUUID } from 'node:crypto';
import { pagesOf } from '#libs/event-log';
import { FirstSeen } from '#libs/first-seen';
import type { Vault } from '#libs/streams';
import { changesSince, footprintOf, type ImportRun, objectIdIn, undoDelivery } from '#libs/vault';
import type { Setting } from './deliver-file.js';
import { undoEntities } from './entities/undoing.js';
import { workThrough } from './in-flight.js';
import { addToReport, type Note, sparedAfter } from './report.js';

/** Takes back a run that has ended, object by object and entity by entity. */
export async function undoRun(id: string, setting: Setting): Promise<void> {
  const { vault, originals, importRun, report, stopping } = setting;
  const run = await vault.imports.load(id);
  if (!run?.result) throw new Error(`Import ${id} has not ended.`);
  const mostObjects = run.total + (run.deletions ?? 0) + (run.result.counts.withdrawn ?? 0);

  await originals.withScratch(async (scratch) => {
    const objects = objectsOf(vault, id, run, new FirstSeen(await scratch(), mostObjects));
    const work = { take: (object: string) => undoObject(object, id, setting) };
    return workThrough(objects, work, (notes) => addToReport(report, importRun, notes), stopping);
  });
  if (run.entities ?? run.result.counts.deprecated) await undoEntities(id, run, setting);
}

async function* objectsOf(vault: Vault, id: string, run: ImportRun, seen: FirstSeen): AsyncGenerator<string> {
  for await (const page of pagesOf(vault.log, { after: run.startPosition, until: run.result?.position })) {
    for (const { importRun, stream } of page) {
      const object = importRun === id && objectIdIn(stream);
      if (object && seen.meet(object, '') === undefined) yield object;
    }
  }
}

async function undoObject(id: string, run: string, { vault, write, counts }: Setting): Promise<Note[]> {
  const footprint = footprintOf(await vault.objects.history(id), run);
  if (!footprint) return [];
  let changes: string[] = [];
  const { events } = await write(id, (object) => {
    changes = !object || object.supply.undoneRuns.has(run) ? [] : changesSince(object, footprint);
    return object ? undoDelivery(object, footprint, randomUUID) : [];
  });

  const isWithdrawn = events.some(({ type }) => type === 'ObjectWithdrawn');
  const outcome =
    changes.length > 0 ? 'spared' : isWithdrawn ? 'withdrawn' : events.length > 0 ? 'updated' : 'unchanged';
  counts.read++;
  counts[outcome] = (counts[outcome] ?? 0) + 1;
  if (outcome !== 'spared') return [];
  const { localId } = footprint.after;
  return [sparedAfter(changes, localId)];
}
