// test/client holds these against the OpenAPI description.

export type CoreField =
  | 'title'
  | 'creator'
  | 'contributor'
  | 'publisher'
  | 'date'
  | 'place'
  | 'description'
  | 'identifier'
  | 'type'
  | 'subject'
  | 'language'
  | 'rights'
  | 'format'
  | 'source'
  | 'relation'
  | 'coverage';

export interface CoreValue {
  value: string;
  lang?: string;
  iri?: string;
  role?: string;
  qualifier?: string;
  earliest?: string | number;
  latest?: string | number;
}

export type Core = Partial<Record<CoreField, CoreValue[]>>;

export interface Description {
  /** It replaces the whole core. A text or a single value may stand for a list. */
  core: Partial<Record<CoreField, string | CoreValue | readonly (string | CoreValue)[]>>;
  dataset?: string;
}

export interface ObjectName {
  institution: string;
  localId: string;
}

export interface Receipt {
  id: string;
  revision: number;
  /** Pass it as `minPosition` to a read that must not miss this write. */
  position: string;
  changed: boolean;
}

export type AnnotationStatus = 'active' | 'held' | 'pending' | 'rejected' | 'retracted' | 'redacted';

export interface Revision {
  body: object;
  /** Stores it as held if its format is unknown or does not accept it. */
  hold?: boolean;
}

export interface NewAnnotation extends Revision {
  format: string;
  /** Posting again with this key revises the annotation. */
  key?: string;
}

export type BatchAnnotation = NewAnnotation & ({ object: string } | ObjectName) & { idempotencyKey?: string };

/** `id` is the annotation's, and `revision` is its object's. */
export interface AnnotationReceipt extends Receipt {
  object: string;
  status: AnnotationStatus;
}

export interface Annotation {
  id: string;
  format: string;
  status: AnnotationStatus;
  body: Record<string, unknown>;
  agent: string;
  key?: string;
  /** Whether it is the source record of an import. */
  kept: boolean;
  plugin?: string;
  postedAt: string;
  changedAt: string;
  decision?: { agent: string; time: string; reason?: string };
}

export interface Match {
  id: string;
  field: string;
  text: string;
  vocabulary: string;
  entity?: string;
  iri?: string;
  label: string;
}

export interface ObjectFile {
  name: string;
  version: number;
  url: string;
  size?: number;
  sha256?: string;
  format?: { mediaType: string; name?: string; version?: string; pronom?: string };
  use?: string;
  width?: number;
  height?: number;
  preview?: string;
  thumbnail?: string;
  sidecar?: string;
  link?: string;
  warnings?: string[];
  damage?: string;
  agent: string;
  storedAt: string;
}

export interface VaultObject extends ObjectName {
  id: string;
  iri: string;
  dataset: string;
  revision: number;
  core: Core;
  annotations: Annotation[];
  matches: Match[];
  files: ObjectFile[];
  /** Only in a past state. */
  withdrawn?: boolean;
  restriction?: { reason?: string; since: string };
}

export interface VaultEvent {
  id: string;
  stream: string;
  revision: number;
  type: string;
  time: string;
  agent: string;
  position: string;
  source: string;
  importRun?: string;
  hash: string;
  data: Record<string, unknown>;
}

export interface NewFormat {
  name: string;
  schema: object;
  notes?: string;
}

export interface FormatReceipt extends Receipt {
  name: string;
  version: number;
}

export interface Page<Item> {
  items: Item[];
  total: number;
  next: string | null;
}

export type SearchCriteria = {
  q?: string;
  /** Each is `<facet>:<value>`. */
  filter?: readonly string[];
  from?: number;
  to?: number;
  like?: string;
  expand?: boolean;
  lang?: string;
  sort?: 'relevance' | 'title' | '-title' | 'date' | '-date' | 'changed' | '-changed';
  facetLimit?: number;
  limit?: number;
  cursor?: string;
  minPosition?: string;
};

export interface Hit extends ObjectName {
  id: string;
  dataset: string;
  title: string;
  creator: string[];
  date: string[];
  changedAt: string;
  thumbnail?: string;
  snippets: { field: string; text: string; marks: number[][]; html: string }[];
}

export interface Expansion {
  words: string;
  excluded: boolean;
  concepts: { id: string; vocabulary: string; label: string }[];
  narrower: number;
  labels: string[];
  truncated: boolean;
}

export interface SearchResult extends Page<Hit> {
  facets: Record<string, { value: string; count: number; label?: string; from?: number; to?: number }[]>;
  suggestion: string | null;
  expansions: Expansion[];
}

/** RFC 9457. */
export interface Problem {
  readonly status: number;
  readonly title: string;
  readonly detail: string;
  readonly code: string;
  readonly errors?: readonly { readonly pointer: string; readonly detail: string }[];
}
