import { sql } from 'kysely';
import { DataFactory } from 'n3';
import { expect, it } from 'vitest';
import { connect, runScript } from '#libs/database';
import { node } from '#libs/rdf';
import { afterThisTest, newDatabase } from '#test/scratch';
import { quadStore } from './quad-store.js';
import { idOf } from './term-rows.js';

const STATEMENTS = 20;

function graphOf(number: number) {
  const name = node(`urn:graph:${number}`);
  const quads = Array.from({ length: STATEMENTS }, (_, n) =>
    DataFactory.quad(
      node(`urn:s:${n % 4 ? number : 0}`),
      node(`urn:p:${n % 4}`),
      node(`urn:o:${n % 2 ? number : 0}:${n}`),
      name,
    ),
  );
  return { name, quads };
}

it('reads few pages to replace a graph, whatever the statistics say of the tables', async () => {
  const db = connect<object>(await newDatabase(afterThisTest), { connections: 1 });
  afterThisTest(() => db.destroy());
  await runScript(
    db,
    `${quadStore.tables} ${quadStore.indexes}
    alter table triple set (autovacuum_enabled = off); alter table echo set (autovacuum_enabled = off);`,
  );
  const add = (from: number, length: number) =>
    db.transaction().execute((trx) =>
      quadStore.write(
        trx,
        [],
        Array.from({ length }, (_, n) => graphOf(from + n)),
      ),
    );

  const pagesToReplace = (number: number) =>
    db.transaction().execute(async (trx) => {
      const pages = async () => {
        const { rows } = await sql<{ pages: number }>`
          select sum(pg_stat_get_xact_blocks_fetched(oid))::int as pages from pg_class
          where relnamespace = current_schema()::regnamespace`.execute(trx);
        return rows[0]?.pages ?? NaN;
      };
      const [graph, before] = [graphOf(number), await pages()];
      await quadStore.write(trx, [{ g: idOf(graph.name), name: '', object: '', digest: '' }], [graph]);
      return (await pages()) - before;
    });

  await add(1, 3);
  await sql`analyze triple, echo, term`.execute(db);
  await add(4, 3000);
  const withStaleStatistics = await pagesToReplace(2000);
  await sql`analyze triple, echo, term`.execute(db);
  const withFreshStatistics = await pagesToReplace(2001);

  expect(Math.min(withStaleStatistics, withFreshStatistics)).toBeGreaterThan(0);
  expect(Math.max(withStaleStatistics, withFreshStatistics)).toBeLessThan(100 * STATEMENTS);
});
