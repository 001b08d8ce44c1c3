// The data in vault-schema/crm/, which docs/crm-reference.md shows in full.
import { readFileSync } from 'node:fs';
import { shippedFile } from '#libs/release';
import type { EntityClass, JsonObject } from '#libs/vault';

/** CIDOC CRM describes a thing that can be touched by other paths than one that can only be read or heard. */
export type Family = 'physical' | 'information' | 'event' | 'actor';

export interface RootRow {
  readonly type: string;
  readonly className: string;
  readonly family: Family;
  readonly profile?: string;
  /** Whether `type` is the name of a DCMI type. */
  readonly dcmi?: boolean;
  /** Whether a word counts only as the whole of a type: an exhibition poster is no exhibition. */
  readonly whole?: boolean;
  readonly en: readonly string[];
  readonly pl: readonly string[];
}

export interface NodeKind {
  /** One node serves every record that gives the same text, under `/id/<sharedAs>/`. */
  readonly sharedAs?: string;
  /** One node serves all the values of a field. */
  readonly onePerField?: boolean;
  /** What a node that ends a path has besides its label. */
  readonly holds?: 'content' | 'name' | 'bounds' | 'measure' | 'code' | 'statement';
  /** Further classes, by the value's qualifier. */
  readonly narrowed?: Readonly<Record<string, string>>;
}

/** A property and its inverse. */
export type Pair = readonly [forth: string, back: string];

export interface LinkRow {
  /** The first that fits both ends is used. */
  readonly properties?: readonly Pair[];
  /** Predicates that have no domain and no range. Without any, the type's own terms serve. */
  readonly otherwise?: Pair;
  /** Further ones, for a link between two concepts. */
  readonly concepts?: Pair;
  /** Whether the properties say less than the type does, so that an attribute assignment must name it all the same. */
  readonly assigned?: boolean;
  /** By profile, the nodes that are linked as their roots are, if both ends have that profile. */
  readonly alongside?: Readonly<Record<string, readonly string[]>>;
}

export interface EntityClassRow {
  readonly class: EntityClass;
  /** The subclass must hold one of them. */
  readonly words?: readonly string[];
  /** The first decides which paths apply. */
  readonly classes: readonly [string, ...string[]];
}

type Table<Row> = Readonly<Record<string, Row>>;

interface Files {
  terms: { classes: Table<readonly string[]>; properties: Table<readonly [domain: string, range: string]> };
  nodes: { single: Table<string>; implied: Table<{ on: string; adds: string }>; kinds: Table<NodeKind> };
  shorthands: Table<string>;
  roots: readonly RootRow[];
  links: Table<LinkRow>;
  entity: JsonObject;
  'entity-classes': readonly EntityClassRow[];
  units: Table<{ spellings: string; measures?: string }>;
}

function read<Name extends keyof Files>(name: Name): Files[Name] {
  return JSON.parse(readFileSync(shippedFile('vault-schema', 'crm', `${name}.json`), 'utf8')) as Files[Name];
}

const mapOf = <Row>(table: Table<Row>): ReadonlyMap<string, Row> => new Map(Object.entries(table));
const [terms, nodes] = [read('terms'), read('nodes')];

export const SUPERCLASSES = mapOf(terms.classes);
export const PROPERTIES = mapOf(terms.properties);
/** Properties of which a subject has one, with the name that its object gets. */
export const SINGLE_NODES = mapOf(nodes.single);
/** Properties that give their subject a further class. */
export const IMPLIED_CLASSES = mapOf(nodes.implied);
export const NODE_KINDS = mapOf(nodes.kinds);
/** The blocks and the named nodes. `%` stands for the argument. */
export const SHORTHANDS = mapOf(read('shorthands'));
export const ROOT_ROWS = read('roots');
export const LINK_ROWS = mapOf(read('links'));
export const ENTITY_CLASS_ROWS = read('entity-classes');
/** A schema that has nothing but `x-rdf` hints. */
export const ENTITY_HINTS = read('entity');
export const UNITS = mapOf(read('units'));
