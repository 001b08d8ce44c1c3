import { pagesOf } from '#libs/event-log';
import type { Vault } from '#libs/streams';
import {
  entityChangesSince,
  entityFootprintOf,
  entityIdIn,
  type ImportRun,
  restOfEntityUndoing,
  undoEntityDelivery,
  type Undoings,
} from '#libs/vault';
import type { Setting } from '../deliver-file.js';
import { workThrough } from '../in-flight.js';
import { addToReport, type Note, sparedAfter } from '../report.js';

export async function undoEntities(id: string, run: ImportRun, setting: Setting): Promise<void> {
  const { vault, index, importRun, report, stopping } = setting;
  const undoings = await index.undoings();
  const work = { take: (entity: string) => undoEntity(entity, id, undoings, setting) };
  await workThrough(entitiesOf(vault, id, run), work, (notes) => addToReport(report, importRun, notes), stopping);
}

async function* entitiesOf(vault: Vault, id: string, run: ImportRun): AsyncGenerator<string> {
  const seen = new Set<string>();
  for await (const page of pagesOf(vault.log, { after: run.startPosition, until: run.result?.position })) {
    for (const { importRun, stream } of page) {
      const entity = importRun === id && entityIdIn(stream);
      if (entity && seen.size < seen.add(entity).size) yield entity;
    }
  }
}

async function undoEntity(id: string, run: string, undoings: Undoings, setting: Setting): Promise<Note[]> {
  const { vault, writeEntity, counts, importRun } = setting;
  const history = await vault.entities.history(id);
  const footprint = entityFootprintOf(history, run);
  if (!footprint) return [];
  const begun = importRun && entityFootprintOf(history, importRun);
  let changes: string[] = [];
  const { events } = await writeEntity(id, (entity) => {
    if (!entity) return [];
    if (begun) return restOfEntityUndoing(entity, footprint, begun, undoings);
    changes = entityChangesSince(entity, footprint, undoings);
    return undoEntityDelivery(entity, footprint, undoings);
  });

  const isDeprecated = events.some(({ type }) => type === 'EntityDeprecated');
  const outcome =
    changes.length > 0 ? 'spared' : isDeprecated ? 'deprecated' : events.length > 0 ? 'updated' : 'unchanged';
  counts.read++;
  counts[outcome] = (counts[outcome] ?? 0) + 1;
  return outcome === 'spared' ? [sparedAfter(changes, footprint.after.localId)] : [];
}
