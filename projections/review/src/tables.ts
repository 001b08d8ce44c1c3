export const KINDS = ['annotation', 'match', 'link'] as const;
export const STATUSES = ['pending', 'accepted', 'rejected', 'retracted'] as const;

export type Kind = (typeof KINDS)[number];
export type Status = (typeof STATUSES)[number];

/** An item has only what it is found and ordered by. All that is shown of it comes from its object's stream. */
export const TABLES = `
  create table item (
    object uuid not null, id uuid not null, institution text not null, kind text not null, status text not null,
    arrived_at text collate "C" not null, revision integer not null, author uuid, annotation uuid, format text,
    definition text, field text, vocabulary text, score double precision, words text not null,
    primary key (object, id)
  );
  create table withdrawn (object uuid primary key);`;

export const INDEXES = `
  create index on item (status, arrived_at, object, revision);
  create index on item (author) where author is not null;
  create index on item (annotation) where annotation is not null;`;

export interface ItemRow {
  object: string;
  id: string;
  institution: string;
  kind: Kind;
  status: Status;
  /** The time and the revision of its first event. */
  arrived_at: string;
  revision: number;
  author?: string | null;
  /** The annotation that it is, or that it quotes. */
  annotation?: string | null;
  format?: string | null;
  definition?: string | null;
  field?: string | null;
  /** In lower case. */
  vocabulary?: string | null;
  score?: number | null;
  /** Its texts, folded. */
  words: string;
}

export type Tables = { item: ItemRow; withdrawn: { object: string } };
