import { type QueryExecutorProvider, type RawBuilder, sql } from 'kysely';

/** A value as one `json` parameter. It goes by way of text because postgres.js would encode it a second time. */
export function jsonOf(value: unknown): RawBuilder<unknown> {
  return sql`${JSON.stringify(value)}::text::json`;
}

/** For `where(column, '=', anyUuid(ids))`: one parameter, however long the list. */
export function anyUuid(ids: readonly string[]): RawBuilder<string> {
  return sql`any(${`{${ids.join(',')}}`}::text::uuid[])`;
}

/** Whole numbers as one parameter. */
export function bigints(numbers: readonly string[]): RawBuilder<unknown> {
  return sql`${`{${numbers.join(',')}}`}::text::bigint[]`;
}

/** Inserts any number of rows with one parameter. A column that a row leaves out is null, not its default. */
export async function insertRows(db: QueryExecutorProvider, table: string, rows: readonly object[]): Promise<void> {
  if (rows.length === 0) return;
  const target = sql.table(table);
  await sql`insert into ${target} select * from json_populate_recordset(null::${target}, ${jsonOf(rows)})`.execute(db);
}

/** Runs DDL that may hold several statements. It must contain nothing that a user wrote. */
export async function runScript(db: QueryExecutorProvider, script: string): Promise<void> {
  await sql.raw(`do $script$ begin ${script} end $script$`).execute(db);
}
