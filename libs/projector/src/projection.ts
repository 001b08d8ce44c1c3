import type { Kysely } from 'kysely';
import type { PublicEntity, PublicObject, PublicPast } from '#libs/access';
import type {
  DepositEvent,
  DepositPlan,
  Entity,
  EntityDescription,
  Fact,
  ImportEvent,
  ImportRun,
  ObjectEvent,
  ObjectName,
  Registry,
  VaultEvent,
  VaultEventType,
} from '#libs/vault';

/** A transaction in which bare table names mean those of one generation. Type it with `withTables`. */
export type ViewDb = Kysely<object>;

interface ProjectionBase {
  readonly name: string;
  /** To be raised with each change to the code that changes the rows. The projection then replays by itself. */
  readonly version: number;
  /** Whatever else the rows depend on besides the events, with the same effect. */
  dependsOn?(registry: Registry): readonly unknown[];
  /** Whether people look for their writes here at once. Any other view lets a stream of events gather a little. */
  readonly isPrompt?: boolean;
  /** DDL for the tables, with only the indexes that loading them needs. A check skips those named `_…`. */
  readonly tables: string;
  /** DDL for the other indexes, which a replay builds after the rows are in. */
  readonly indexes: string;
  /** Runs in the transaction that makes a generation the serving one. */
  publish?(db: ViewDb): Promise<void>;
}

/** Adds rows for each event, and changes one only to redact it. It is for insiders, so formats do not touch it. */
export interface EventProjection extends ProjectionBase {
  readonly kind: 'events';
  /** For a projection that needs few events: the types that are read from the log, and which of those it is handed. */
  readonly reads?: { readonly types: readonly VaultEventType[]; wants(fact: Fact<VaultEvent>): boolean };
  append(db: ViewDb, facts: readonly Fact<VaultEvent>[], subjects: Subjects): Promise<void>;
}

/** What the events of a batch belong to. */
export interface Subjects {
  /** It may be ahead of the events, so rows may depend only on what never changes in it. */
  readonly registry: Registry;
  objectOf(fact: Fact<ObjectEvent>): ObjectName;
  importOf(fact: Fact<ImportEvent>): ImportRun;
  depositOf(fact: Fact<DepositEvent>): DepositPlan;
}

/** Gives what is public of any object as it stands, which may be ahead of the view. */
export type Others = (id: string) => Promise<PublicObject | undefined>;

/** As much of an entity as the rows of another hub may depend on. */
export interface EntityOutline extends Pick<Entity, 'id' | 'scheme' | 'mergedInto' | 'deprecation'> {
  readonly description: Pick<EntityDescription, 'class' | 'subclass'>;
}

/** Gives any entity as it stands, which may be ahead of the view. */
export type OtherEntities = (id: string) => Promise<EntityOutline | undefined>;

/** The part of a projection that shows entities. An entity is never hidden, so it is removed only to be parked. */
export interface EntityView {
  /** @param areNew whether they have no rows yet, in which case the indexes may be missing */
  write(
    db: ViewDb,
    entities: readonly PublicEntity[],
    areNew: boolean,
    registry: Registry,
    others: OtherEntities,
  ): Promise<void>;
  remove(db: ViewDb, entityIds: readonly string[], registry: Registry): Promise<void>;
  /** The objects and entities whose rows took one of these for something else than it is. */
  misledBy?(db: ViewDb, entities: readonly EntityOutline[]): Promise<string[]>;
}

/** Shows what is public of each object as it stands. It is never handed anything else. */
export interface ObjectProjection<Rendering = unknown> extends ProjectionBase {
  readonly kind: 'objects';
  /** A replay for one format holds up new events while it runs. Above this many objects, it works on a copy. */
  readonly mostObjectsInPlace: number;
  /** Gives one rendering for each object. A replay calls it for the next page while the database writes this one. */
  render(
    objects: readonly PublicObject[],
    registry: Registry,
    others: Others,
    entities: OtherEntities,
  ): Promise<Rendering[]>;
  /** Writes objects that have no rows yet. The indexes may be missing. */
  insert(db: ViewDb, renderings: readonly Rendering[]): Promise<void>;
  replace(db: ViewDb, renderings: readonly Rendering[]): Promise<void>;
  remove(db: ViewDb, objectIds: readonly string[], registry: Registry, others: Others): Promise<void>;
  readonly entities?: EntityView;
  /** The objects whose rows took one of these for something else than it is, and which must be written again. */
  misledBy?(db: ViewDb, objects: ReadonlyMap<string, PublicObject | undefined>): Promise<string[]>;
}

/**
 * Tells when what is public of each object last changed, and that an object has gone. A change of a format is such a
 * change, so this follows it at once and never awaits its replay.
 */
export interface ChangeProjection extends ProjectionBase, Pick<ObjectProjection, 'mostObjectsInPlace'> {
  readonly kind: 'changes';
  /** Takes any object, new or known, public or not. The indexes may be missing. */
  write(db: ViewDb, pasts: readonly PublicPast[]): Promise<void>;
  /** The base URL, and so the IRI of every object, has changed at this time. */
  rebase(db: ViewDb, time: string): Promise<void>;
}

export type Projection = EventProjection | ObjectProjection | ChangeProjection;
