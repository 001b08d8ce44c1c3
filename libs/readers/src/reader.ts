import {
  type Core,
  type EntityDescription,
  type Json,
  type JsonObject,
  type KeptFrom,
  type Link,
  type Mapping,
  type PreservationAct,
  type ReadingOptions,
  Refusal,
} from '#libs/vault';

/** Gives the same bytes from their start each time that it is called. */
export type Source = () => AsyncIterable<Buffer>;

export interface ReadOptions extends ReadingOptions {
  readonly mapping?: Mapping;
}

export interface SourceRecord {
  readonly localId: string;
  readonly core: Core;
  /** What is kept of it as an annotation. */
  readonly record: JsonObject;
  readonly kept: KeptFrom;
  /** A built-in format or, for a record of the institution's own design, what it was written in. */
  readonly format: `hv-${string}` | 'table' | 'json' | 'xml';
  /** The record that it is a part of, and its place among the parts, from 1. */
  readonly parent?: { readonly localId: string; readonly order: number };
  /** What the file says has been done to the object. */
  readonly acts?: readonly PreservationAct[];
}

/** A record of a person, a body, a place or a concept. */
export interface SourceEntity {
  readonly localId: string;
  readonly description: EntityDescription;
  readonly relations?: readonly SourceRelation[];
  /** Whether its source says that it is no longer to be used. */
  readonly isDeprecated?: boolean;
}

/** To another record of the same scheme, by its local ID or else by its preferred name. The type may be an inverse. */
export interface SourceRelation extends Pick<Link, 'type' | 'period' | 'note'> {
  readonly localId?: string;
  readonly name?: string;
}

/** A record in a built-in format keeps its source, and all else in it is what the reader made of that. */
export function sourceOf({ format, record }: SourceRecord): Json | undefined {
  return format.startsWith('hv-') ? (record.xml ?? record.marc) : undefined;
}

/** Whether it only tells what was done to an object, which something else describes. */
export function isHistoryOnly({ core, acts = [] }: Pick<SourceRecord, 'core' | 'acts'>): boolean {
  return acts.length > 0 && Object.keys(core).every((field) => field === 'identifier');
}

/** Where something stands: by line in text and sheets, and otherwise by the number of its record. Both count from 1. */
export interface Place {
  /** Within an archive. */
  readonly file?: string;
  readonly line?: number;
  readonly recordNumber?: number;
}

/**
 * What stands at one place: a record, a record that cannot be taken, or only something to tell. A message goes on from
 * the place, as in "objects.csv, line 4: ", so it begins in lower case.
 */
export interface Entry extends Place {
  readonly record?: SourceRecord;
  readonly entity?: SourceEntity;
  /** What a whole vocabulary says of itself. */
  readonly vocabulary?: { readonly title?: string; readonly description?: string };
  /** The local ID of a record that its source has deleted. */
  readonly deleted?: string;
  /** What that record described, where the file tells. An object and an entity may have the same local ID. */
  readonly deletedHub?: 'object' | 'entity';
  readonly rejection?: string;
  /** The local ID of the entity that is rejected, if that much is known. */
  readonly rejectedId?: string;
  readonly warning?: string;
  /** How the file is being read, where that was not asked for but worked out. */
  readonly choice?: string;
}

export interface Reading {
  /** The options as they were understood. Given again, they read the file in the same way. */
  readonly options: ReadingOptions;
  entries(): AsyncIterable<Entry>;
}

export interface Reader {
  /** What `--format` may call it. */
  readonly names: readonly string[];
  /** @param head the file's first bytes, 4 KiB of them unless it is shorter */
  recognises(head: Buffer): boolean;
  open(source: Source, options: ReadOptions): Promise<Reading>;
}

/** Something wrong with a file as a whole. */
export class UnreadableFile extends Refusal {
  constructor(
    message: string,
    readonly line?: number,
  ) {
    super('unreadable-file', message);
  }
}
