import { randomUUID } from 'node:crypto';
import { coreOfEmbedded } from '#libs/embedded';
import { keptFormatOf, sourceOf, type SourceRecord } from '#libs/readers';
import {
  type AcceptedFile,
  type Core,
  deliverActs,
  deliverFiles,
  deliverRecord,
  type DepositPlan,
  type HeritageObject,
  normaliseLocalId,
  type ObjectEvent,
  refuseIfWithdrawn,
  sidecarNameOf,
  storeFiles,
  whyNoLocalId,
} from '#libs/vault';

/** The first that is the object's own content, or else the first. */
export function leadingOf<File extends Pick<AcceptedFile, 'name' | 'use'>>(files: readonly File[]): File | undefined {
  const sidecars = new Set(files.map(({ name }) => sidecarNameOf(name)));
  return files.find(({ use, name }) => use === 'data' && !sidecars.has(name)) ?? files[0];
}

/** The value of an embedded element, if it can be a local ID. */
export function localIdIn(file: AcceptedFile | undefined, key = 'identifier'): string | undefined {
  const value = file?.embedded?.body[key];
  const text = typeof value === 'string' || typeof value === 'number' ? String(value) : '';
  return whyNoLocalId(text) ? undefined : normaliseLocalId(text);
}

export interface Placing extends Omit<DepositPlan, 'files'> {
  readonly localId: string;
  readonly files: readonly AcceptedFile[];
  readonly record?: SourceRecord;
  readonly deposit?: string;
}

/** All that accepted files, and the record that came with them, change in their object. */
export function placeFiles(object: HeritageObject | undefined, placing: Placing): ObjectEvent[] {
  const { institution, localId, dataset, type, files, record, deposit } = placing;
  const typed = (core: Core): Core => (type && !core.type ? { ...core, type: [{ value: type }] } : core);
  if (!record) {
    const leading = leadingOf(files);
    const description = { file: leading?.name ?? '', core: typed(coreOfEmbedded(leading?.embedded?.body ?? {})) };
    return deliverFiles(object, { institution, localId, dataset, files, description, deposit });
  }

  const described = deliverRecord(object, {
    institution,
    localId,
    dataset,
    core: typed(record.core),
    record: record.record,
    source: sourceOf(record),
    kept: record.kept,
    format: keptFormatOf(record, institution),
    annotation: randomUUID(),
  });
  if (object && !described.some((event) => event.type === 'ObjectReinstated')) refuseIfWithdrawn(object);
  return [...described, ...deliverActs(object, record.acts ?? []), ...storeFiles(object, files, deposit)];
}
