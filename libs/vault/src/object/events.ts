import type { Core, CoreField } from '../core.js';
import type { FileEvent } from '../file/events.js';
import type { JsonObject } from '../json.js';
import type { LinkEvent } from '../link.js';
import type { PreservationAct } from '../preservation.js';
import type { PluginKind } from '../source.js';
import type { ProposalEvent } from './proposals.js';

/** What a kept record was read from. A table has no types, nor has XML, so their records are checked leniently. */
export type KeptFrom = 'table' | 'document';

export interface AnnotationVersion {
  annotation: string;
  format: string;
  body: JsonObject;
  hashDiff: string;
  pending: boolean;
  kept?: KeptFrom;
  /** Present when an import delivered this version: the hashdiff of the core that came with it. */
  deliveredCore?: string;
  /** With that, the hashdiff of the source that a reader derived this version from, if it did. */
  deliveredSource?: string;
  /** The plug-in whose answer it is. */
  plugin?: string;
  /** The name of the file that it was read from. */
  file?: string;
  /** Never stored: it marks what stands in for a version that has been redacted. */
  redacted?: true;
}

/** The hashdiffs of what a source last sent, whatever has been edited since. */
export interface Delivery {
  readonly core?: string;
  readonly record?: string;
  /** Present if the record is partly derived. Otherwise the record is its own source. */
  readonly source?: string;
  /** The import run that sent it. */
  readonly by?: string;
}

/** It puts back what the vault remembers of an object's sources, so that the same file can be imported afresh. */
export interface Undoing {
  importRun: string;
  /** By format. `null` where nothing had been delivered. */
  deliveries: Record<string, Delivery | null>;
  dataset?: string;
  deletedBy?: string;
  withdrewIt: boolean;
}

export interface PluginAnswer {
  plugin: string;
  kind: PluginKind;
  /** The hashdiffs of what it was asked, and of what it answered. */
  asked: string;
  answered: string;
  warnings: number;
}

export interface CoreVersion {
  core: Core;
  hashDiff: string;
  /** The fields that differ from the version before, if there is one. */
  changed?: CoreField[];
  /** The format of the kept record that an import delivered it with. */
  deliveredAs?: string;
  /** The revision whose description it brings back. */
  revertedTo?: number;
}

export interface AnnotationRedaction {
  annotation: string;
  format: string;
  reason: string;
  /** Those of its versions, and of the matches that quote it. */
  revisions: number[];
  /** Whether anyone may have copied it, and so must be told. */
  published: boolean;
  /** For a kept record, so that importing the same row does not bring it back. */
  delivery?: Delivery;
  /** The hashdiff of the source of its last imported version, which after an undoing is not that delivery's. */
  lastImported?: string;
}

/** On the version that the annotation then had. */
export interface AnnotationVerdict {
  annotation: string;
  format: string;
  reason?: string;
}

export type ObjectEvent =
  | { type: 'ObjectRegistered'; data: { institution: string; localId: string; dataset: string } }
  | { type: 'CoreDescribed'; data: CoreVersion }
  | { type: 'ObjectMoved'; data: { dataset: string } }
  | { type: 'ObjectWithdrawn'; data: { reason?: string; atSource?: true } }
  | { type: 'ObjectReinstated'; data: Record<string, never> }
  | { type: 'ObjectRestricted'; data: { reason?: string } }
  | { type: 'RestrictionLifted'; data: { reason?: string } }
  | { type: 'AnnotationPosted'; data: AnnotationVersion & { key?: string } }
  | { type: 'AnnotationRevised'; data: AnnotationVersion }
  | { type: 'AnnotationRetracted'; data: { annotation: string; format: string } }
  | { type: 'AnnotationRedacted'; data: AnnotationRedaction }
  | { type: 'PreservationRecorded'; data: PreservationAct }
  | { type: 'AnnotationApproved'; data: AnnotationVerdict }
  | { type: 'AnnotationRejected'; data: AnnotationVerdict & { wasApproved?: true } }
  | LinkEvent
  | ProposalEvent
  | FileEvent
  | { type: 'PluginAnswered'; data: PluginAnswer }
  | { type: 'DeliveryUndone'; data: Undoing };

const PREFIX = 'object-';

export function objectStreamOf(objectId: string): string {
  return PREFIX + objectId;
}

export function objectIdIn(stream: string): string | undefined {
  return stream.startsWith(PREFIX) ? stream.slice(PREFIX.length) : undefined;
}
