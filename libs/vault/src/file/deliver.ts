import type { Core } from '../core.js';
import { hashDiffOf } from '../json.js';
import { describeCore, type Placement, placeObject, refuseIfWithdrawn, reinstateObject } from '../object/describe.js';
import type { ObjectEvent } from '../object/events.js';
import type { HeritageObject } from '../object/state.js';
import { EMBEDDED_FORMAT } from './file.js';
import { standingFiles } from './state.js';
import { type AcceptedFile, storeFiles } from './store.js';

export interface FileDelivery extends Placement {
  readonly files: readonly AcceptedFile[];
  /** What one of them says of the object. */
  readonly description: { readonly file: string; readonly core: Core };
  readonly deposit?: string;
}

/**
 * Files that come without a record. They make their object if it is new, and its first file keeps describing it. An
 * object that anything else has described is left as it is.
 */
export function deliverFiles(object: HeritageObject | undefined, delivery: FileDelivery): ObjectEvent[] {
  const { file, core } = delivery.description;
  const isAsNew = !object || (object.withdrawn && object.supply.withdrewIt && object.supply.deliveries.isEmpty());
  if (!isAsNew) refuseIfWithdrawn(object);

  const [hashDiff, last] = [hashDiffOf(core), object?.supply.deliveries.get(EMBEDDED_FORMAT)];
  const describes = isAsNew || (!!last && standingFiles(object.files)[0]?.name === file);
  const files = delivery.files.map((each) =>
    describes && each.name === file && each.embedded
      ? { ...each, embedded: { ...each.embedded, deliveredCore: hashDiff } }
      : each,
  );
  const stored = storeFiles(object, files, delivery.deposit);
  const isNews = stored.some((event) => event.type === 'FileStored' && event.data.name === file);
  return [
    ...placeObject(object, delivery),
    ...(describes && isNews && hashDiff !== last?.core
      ? describeCore(object, { core, hashDiff, deliveredAs: EMBEDDED_FORMAT })
      : []),
    ...stored,
    ...reinstateObject(object),
  ];
}

/** As with records, an import compares with its last delivery, so it undoes neither a removal nor a newer version. */
export function wasImported(object: HeritageObject | undefined, name: string, sha256: string): boolean {
  return object?.files.byName.get(name)?.lastImported === sha256;
}
