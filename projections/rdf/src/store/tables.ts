import type { Kysely } from 'kysely';
import type { ViewDb } from '#libs/projector';
import type { GraphRow } from '../graph-keeper.js';
import type { TermRow } from './term-rows.js';

export type QuadRow = Record<'g' | 's' | 'p' | 'o', string>;

/**
 * Thousands of graphs may say the same of an actor or a type, and a join over such repeats would multiply them. So each
 * statement is once in `triple`, which is thus the default graph, under the lowest of the graphs that make it. The
 * others have it in `echo`. The view `quad` is both together.
 */
export type RdfTables = { term: TermRow; triple: QuadRow; echo: QuadRow; quad: QuadRow; graph: GraphRow };

export const rdfTables = (db: ViewDb): Kysely<RdfTables> => db.withTables<RdfTables>();

export const TABLES = `
  create table term (
    id bigint primary key, kind text not null, value text collate "C" not null, datatype text, language text,
    type smallint not null, num numeric
  );
  create table triple (g bigint not null, s bigint not null, p bigint not null, o bigint not null);
  create table echo (like triple);
  create view quad as table triple union all table echo;
  create index on triple (s, p, o);
  alter table triple alter p set statistics 1000, alter o set statistics 1000;
  create statistics triple_p_o (mcv) on p, o from triple;`;

export const INDEXES = `
  create index on triple (p, o, s);
  create index on triple (g);
  create index on term (type, num) where num is not null;
  create index on echo (s, p, o, g);
  create index on echo (p, o);
  create index on echo (g);
  -- From version 18, PostgreSQL finds an object by skipping through (p, o, s). Before that, an index on the object
  -- alone would be chosen to find whole statements too, and be searched through all that share a type.
  if current_setting('server_version_num')::int < 180000 then create index on triple (o, s); end if;`;
