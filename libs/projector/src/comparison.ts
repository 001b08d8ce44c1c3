// A check compares twice. Both generations follow the log meanwhile, so a row may differ for a moment. It counts only if
// it differs in the same way once both have passed the point where the log ended after the first comparison.
import { type RawBuilder, sql } from 'kysely';
import { runScript } from '#libs/database';
import type { Control, Generation } from './control.js';
import { tablesIn } from './generations.js';
import type { Difference } from './reports.js';

const SAMPLES = 10;
const UUID = '[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}';

/** Notes the rows that differ, in the rebuilt generation, which must have been entered. Says whether there are any. */
export async function compare(trx: Control, rebuilt: Generation, live: Generation): Promise<boolean> {
  const tables = (await tablesIn(trx, rebuilt)).filter((table) => !table.startsWith('_'));
  await runScript(
    trx,
    'set local enable_seqscan = on; create table _differences (name text, digest text, surplus bigint, id text);',
  );
  let count = 0n;
  for (const table of tables) {
    const { numAffectedRows = 0n } = await sql`
      insert into _differences select ${table}, * from (${differingRows(table, rebuilt, live)}) as rows`.execute(trx);
    count += numAffectedRows;
  }
  return count > 0;
}

export async function confirm(trx: Control, rebuilt: Generation, live: Generation): Promise<Difference[]> {
  const tables = await sql<{ name: string }>`select distinct name from _differences order by name`.execute(trx);
  const differences: Difference[] = [];
  for (const { name } of tables.rows) {
    const { rows } = await sql<Omit<Difference, 'table'>>`
      select sum(greatest(-surplus, 0))::int as missing, sum(greatest(surplus, 0))::int as unexpected,
             to_json((array_remove(array_agg(distinct id), null))[:${sql.lit(SAMPLES)}]) as samples
      from (
        (${differingRows(name, rebuilt, live)}) intersect select digest, surplus, id from _differences where name = ${name}
      ) as rows
      having count(*) > 0`.execute(trx);
    differences.push(...rows.map((row) => ({ table: name, ...row })));
  }
  return differences;
}

/** One statement, so that each side is read as of one moment. The surplus is that of the live side. */
function differingRows(table: string, rebuilt: Generation, live: Generation): RawBuilder<unknown> {
  const rowsOf = ({ schema }: Generation, weight: number): RawBuilder<unknown> => sql`
    select md5(line) as digest, ${sql.lit(weight)} as weight, substring(left(line, 500) from ${UUID}) as id
    from (select each_row::text as line from ${sql.id(schema, table)} as each_row offset 0) as lines`;
  return sql`
    select digest, sum(weight) as surplus, min(id) as id from (${rowsOf(live, 1)} union all ${rowsOf(rebuilt, -1)}) as sides
    group by digest having sum(weight) <> 0`;
}
