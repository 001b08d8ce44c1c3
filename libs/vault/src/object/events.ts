import type { Core } from '../core.js';
import type { JsonObject } from '../json.js';

/** What a kept record was read from. A table has no types, so its records are checked leniently. */
export type KeptFrom = 'table';

export interface AnnotationVersion {
  annotation: string;
  format: string;
  body: JsonObject;
  hashDiff: string;
  pending: boolean;
  kept?: KeptFrom;
  /** Present when an import delivered this version: the hashdiff of the core that came with it. */
  deliveredCore?: string;
}

export type ObjectEvent =
  | { type: 'ObjectRegistered'; data: { institution: string; localId: string; dataset: string } }
  | { type: 'CoreDescribed'; data: { core: Core; hashDiff: string; deliveredAs?: string } }
  | { type: 'ObjectMoved'; data: { dataset: string } }
  | { type: 'ObjectWithdrawn'; data: { reason?: string } }
  | { type: 'ObjectReinstated'; data: Record<string, never> }
  | { type: 'AnnotationPosted'; data: AnnotationVersion & { key?: string } }
  | { type: 'AnnotationRevised'; data: AnnotationVersion }
  | { type: 'AnnotationRetracted'; data: { annotation: string; format: string } };

const PREFIX = 'object-';

export function objectStreamOf(objectId: string): string {
  return PREFIX + objectId;
}

export function objectIdIn(stream: string): string | undefined {
  return stream.startsWith(PREFIX) ? stream.slice(PREFIX.length) : undefined;
}
