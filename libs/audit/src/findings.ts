import type { ErasableEvent, Position } from '#libs/event-log';
import { entityIdIn, objectIdIn } from '#libs/vault';

/** docs/guides/archivists.md says what each one means. */
export type FindingCode =
  | 'altered-data'
  | 'altered-envelope'
  | 'erased-data'
  | 'broken-chain'
  | 'missing-event'
  | 'reordered-event'
  | 'curtailed-stream'
  | 'missing-original'
  | 'damaged-original'
  | 'seal-of-other-vault'
  | 'seal-cut-short'
  | 'seal-mismatch';

export interface Finding {
  readonly code: FindingCode;
  readonly detail: string;
  /** The event at which it showed. */
  readonly event?: string;
  readonly stream?: string;
  readonly revision?: number;
  readonly position?: Position;
  readonly object?: string;
  readonly entity?: string;
  /** The SHA-256 of the file that it is about. */
  readonly original?: string;
}

/** An event from the log, or from a backup, where it has no position. */
export type AuditedEvent = ErasableEvent & { readonly position?: Position };

/** @param predicate the rest of a sentence about the event */
export function findingAt(
  { id, stream, revision, position }: AuditedEvent,
  code: FindingCode,
  predicate: string,
): Finding {
  const detail = `Revision ${revision} of ${stream} ${predicate}.`;
  return { code, detail, event: id, stream, revision, position, ...hubOf(stream) };
}

export function curtailed(stream: string): Finding {
  const detail = `${stream} has been deleted, truncated or given a limit in the store, which will drop its events at the next scavenge.`;
  return { code: 'curtailed-stream', detail, stream, ...hubOf(stream) };
}

function hubOf(stream: string): Pick<Finding, 'object' | 'entity'> {
  return { object: objectIdIn(stream), entity: entityIdIn(stream) };
}
