import { hashDiffOf, type JsonObject } from '../json.js';
import { refuseIfWithdrawn } from '../object/describe.js';
import type { ObjectEvent } from '../object/events.js';
import { annotationIn, type HeritageObject, slotOf } from '../object/state.js';
import { Refusal } from '../refusal.js';
import {
  contentsOf,
  EMBEDDED_FORMAT,
  type FileStep,
  type LinkedFile,
  nameOfLink,
  sidecarNameOf,
  type StoredFile,
} from './file.js';
import { recoveriesOf } from './fixity.js';
import { currentFile, type FileVersion, isLink, isStored, nameOfVersion } from './state.js';

/** A file that has passed its checks and lies in storage. */
export interface AcceptedFile extends StoredFile {
  readonly steps: FileStep[];
  /** Whether the object had it already, and this copy has taken the place of a damaged one. */
  readonly hasMended?: boolean;
  /** What is embedded in it, and the ID that this gets as an annotation unless an earlier version has one. */
  readonly embedded?: { readonly annotation: string; readonly body: JsonObject; readonly deliveredCore?: string };
}

export function holdsAlready(
  object: HeritageObject | undefined,
  { name, sha256, use }: Pick<StoredFile, 'name' | 'sha256' | 'use'>,
): boolean {
  const current = object && currentFile(object.files, name);
  return !!current && isStored(current) && current.sha256 === sha256 && current.use === use;
}

/** The same bytes again decide nothing, unless they mend a damaged copy. Other bytes are the next version. */
export function storeFiles(
  object: HeritageObject | undefined,
  files: readonly AcceptedFile[],
  deposit?: string,
): ObjectEvent[] {
  const versions = files.flatMap(({ embedded, hasMended: _, ...file }): ObjectEvent[] =>
    holdsAlready(object, file)
      ? []
      : [
          { type: 'FileStored', data: { ...file, version: nextVersionOf(object, file.name), deposit } },
          ...keepEmbedded(object, file.name, embedded),
        ],
  );
  const mended = files.flatMap(({ hasMended, sha256 }) => (hasMended ? sha256 : []));
  return [...versions, ...(object ? recoveriesOf(object, files.flatMap(contentsOf), mended) : [])];
}

export function linkFile(object: HeritageObject, link: LinkedFile): ObjectEvent[] {
  refuseIfWithdrawn(object);
  const current = currentFile(object.files, link.name);
  if (current && isLink(current) && hashDiffOf(nameOfLink(current)) === hashDiffOf(nameOfLink(link))) return [];
  return [
    { type: 'FileLinked', data: { ...link, version: nextVersionOf(object, link.name) } },
    ...keepEmbedded(object, link.name),
  ];
}

/**
 * Its sidecar goes with it, and their bytes stay in storage. It is allowed on a withdrawn object too, so that a file need not
 * come back with it.
 */
export function removeFile(object: HeritageObject, { name, reason }: { name: string; reason?: string }): ObjectEvent[] {
  if (!object.files.byName.has(name)) throw noSuchFile(name);
  const current = currentFile(object.files, name);
  if (!current) return [];
  const removed = [current, currentFile(object.files, sidecarNameOf(name)) ?? []].flat();
  return [
    ...removed.map((file): ObjectEvent => ({ type: 'FileRemoved', data: { file: nameOfVersion(file), reason } })),
    ...keepEmbedded(object, name),
  ];
}

/** Makes an earlier version the newest again or, without one, removes the file. */
export function restoreFile(object: HeritageObject, name: string, earlier: FileVersion | undefined): ObjectEvent[] {
  const current = currentFile(object.files, name);
  if (!earlier) return current ? [{ type: 'FileRemoved', data: { file: nameOfVersion(current) } }] : [];
  const { agent: _, storedAt: __, ...file } = earlier;
  const versioned = { version: nextVersionOf(object, name), restores: earlier.version };
  return 'url' in file
    ? [{ type: 'FileLinked', data: { ...file, ...versioned } }]
    : [{ type: 'FileStored', data: { ...file, ...versioned, steps: [], deposit: undefined } }];
}

export const noSuchFile = (name: string): Refusal => new Refusal('not-found', `This object has no file "${name}".`);

function nextVersionOf(object: HeritageObject | undefined, name: string): number {
  return (object?.files.byName.get(name)?.versions.size ?? 0) + 1;
}

/** A file's annotation follows its newest version, and goes when that has nothing embedded. */
function keepEmbedded(
  object: HeritageObject | undefined,
  file: string,
  embedded?: AcceptedFile['embedded'],
): ObjectEvent[] {
  const format = EMBEDDED_FORMAT;
  const earlier = object && annotationIn(object, slotOf.file(file));
  if (!embedded) return earlier ? [{ type: 'AnnotationRetracted', data: { annotation: earlier.id, format } }] : [];
  const hashDiff = hashDiffOf(embedded.body);
  if (hashDiff === earlier?.hashDiff) return [];
  const data = { ...embedded, annotation: earlier?.id ?? embedded.annotation, format, hashDiff, pending: false, file };
  return [{ type: earlier ? 'AnnotationRevised' : 'AnnotationPosted', data }];
}
