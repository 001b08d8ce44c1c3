import type { Fact } from '../fact.js';
import { currentFile, type FileVersion, nameOfVersion, standingFiles } from '../file/state.js';
import { restoreFile } from '../file/store.js';
import { hashDiffOf } from '../json.js';
import { relink } from '../link.js';
import { describeCore, placeObject, reinstateObject, withdrawObject } from './describe.js';
import type { ObjectEvent } from './events.js';
import { type Annotation, type HeritageObject, objectAfter, slotOf, standingAnnotations } from './state.js';
import { NO_SUPPLY } from './supply.js';

/** An object as an import found it, if it was there, and as the import left it. */
export interface Footprint {
  readonly importRun: string;
  readonly before?: HeritageObject;
  readonly after: HeritageObject;
}

export function footprintOf(history: readonly Fact<ObjectEvent>[], importRun: string): Footprint | undefined {
  const isOwn = (fact: Fact<ObjectEvent>): boolean => fact.importRun === importRun;
  const after = objectAfter(history.slice(0, history.findLastIndex(isOwn) + 1));
  return after && { importRun, before: objectAfter(history.slice(0, history.findIndex(isOwn))), after };
}

/**
 * The parts of an object that others have changed since, and that an undoing would overwrite or take out of view. States
 * are compared rather than events, so that runs can be undone one after another, newest first.
 */
export function changesSince(object: HeritageObject, { before, after }: Footprint): string[] {
  const [was, left, is] = [partsOf(before), partsOf(after), partsOf(object)];
  const wouldGo = (before?.withdrawn ?? true) && !after.withdrawn;
  return [...new Set([...was.keys(), ...left.keys(), ...is.keys()])].filter(
    (part) => is.get(part) !== left.get(part) && (wouldGo || was.get(part) !== left.get(part)),
  );
}

/** Withdraws what the run created and restores what it changed. What it added to the preservation history stays. */
export function undoDelivery(object: HeritageObject, footprint: Footprint, newId: () => string): ObjectEvent[] {
  const { importRun, before, after } = footprint;
  if (object.supply.undoneRuns.has(importRun) || changesSince(object, footprint).length > 0) return [];
  const events: ObjectEvent[] = [];
  if (before && before.dataset !== after.dataset) events.push(...placeObject(object, before));
  if (before && before.coreHashDiff !== after.coreHashDiff)
    events.push(
      ...describeCore(object, { core: before.core, hashDiff: hashDiffOf(before.core), revertedTo: before.revision }),
    );
  if (linksOf(before) !== linksOf(after)) events.push(...relink(object, [...(before?.links.values() ?? [])]));
  events.push(...restoreFiles(object, footprint), ...restoreAnnotations(object, footprint, newId));

  const wasWithdrawn = before?.withdrawn ?? true;
  if (wasWithdrawn !== after.withdrawn)
    events.push(
      ...(wasWithdrawn
        ? withdrawObject(object, { reason: `Import ${importRun} was undone` })
        : reinstateObject(object)),
    );
  return [...events, forget(object, footprint)];
}

function restoreFiles(object: HeritageObject, { before, after }: Footprint): ObjectEvent[] {
  return standingFiles(after.files).flatMap(({ name, version }) => {
    const earlier = before && currentFile(before.files, name);
    return earlier?.version === version ? [] : restoreFile(object, name, earlier);
  });
}

function restoreAnnotations(object: HeritageObject, { before, after }: Footprint, newId: () => string): ObjectEvent[] {
  const [was, left, is] = [annotationsOf(before), annotationsOf(after), annotationsOf(object)];
  return [...new Set([...was.keys(), ...left.keys()])].flatMap((slot): ObjectEvent[] => {
    const [earlier, current] = [was.get(slot), is.get(slot)];
    if (earlier?.hashDiff === left.get(slot)?.hashDiff) return [];
    if (!earlier)
      return current ? [{ type: 'AnnotationRetracted', data: { annotation: current.id, format: current.format } }] : [];
    const { format, body, hashDiff, pending, kept, plugin, file } = earlier;
    const data = { annotation: current?.id ?? newId(), format, body, hashDiff, pending, kept, plugin, file };
    return [{ type: current ? 'AnnotationRevised' : 'AnnotationPosted', data }];
  });
}

function forget({ supply }: HeritageObject, { importRun, before, after }: Footprint): ObjectEvent {
  const was = before?.supply ?? NO_SUPPLY;
  const formats = [...after.supply.deliveries].filter(([, { by }]) => by === importRun).map(([format]) => format);
  const deliveries = Object.fromEntries(formats.map((format) => [format, was.deliveries.get(format) ?? null]));
  const restored = (name: 'dataset' | 'deletedBy'): string | undefined =>
    (was[name] === after.supply[name] ? supply : was)[name];
  const withdrewIt = before ? (before.withdrawn === after.withdrawn ? supply : was).withdrewIt : true;
  return {
    type: 'DeliveryUndone',
    data: { importRun, deliveries, dataset: restored('dataset'), deletedBy: restored('deletedBy'), withdrewIt },
  };
}

const partOfFile = (file: FileVersion): [string, string] => [
  `its file "${file.name}"`,
  hashDiffOf(nameOfVersion(file)),
];

/** Each part by its name in a sentence, with a text that changes when it does. */
function partsOf(object: HeritageObject | undefined): Map<string, string | undefined> {
  if (!object) return new Map();
  const deliveries = [...object.supply.deliveries].map(
    ([format, { core, record }]) => [`what its source delivers as "${format}"`, `${core} ${record}`] as const,
  );
  return new Map([
    ['its core description', object.coreHashDiff],
    ['its dataset', object.dataset],
    ['whether it is withdrawn', `${object.withdrawn} ${object.supply.withdrewIt}`],
    ['its links', linksOf(object)],
    ...standingFiles(object.files).map(partOfFile),
    ...[...annotationsOf(object)].map(([slot, { hashDiff }]) => [`its annotation "${slot}"`, hashDiff] as const),
    ...deliveries,
  ]);
}

function linksOf(object: HeritageObject | undefined): string {
  return hashDiffOf(object?.links.toObject() ?? {});
}

/** An import's own are known by their slots, for an undoing may have had to post them anew. */
function annotationsOf(object: HeritageObject | undefined): Map<string, Annotation> {
  const nameOf = ({ id, format, kept, plugin, file }: Annotation): string =>
    plugin ? slotOf.answer(plugin, format) : kept ? slotOf.keptRecord(format) : `${format} ${file ?? id}`;
  return new Map((object ? standingAnnotations(object) : []).map((annotation) => [nameOf(annotation), annotation]));
}
