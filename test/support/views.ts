import type { ObjectProjection } from '#libs/projector';
import { PROJECTIONS } from '#projections';
import { searchProjection } from '#projections/search';
import { pluck } from './http.js';
import type { TestVault } from './vault.js';

/** Every row of every table of every projection, once they have caught up. The order of writing is left out. */
export async function contentsOf({ sql, settled }: Pick<TestVault, 'sql' | 'settled'>) {
  await settled();
  const tables = await sql<Record<string, string>>(`
    select projection, schema, tablename from hv_projector.generations join pg_tables on schemaname = schema
    where tablename not like '%_changes'`);
  const contents: Record<string, unknown[]> = {};
  for (const { projection, schema, tablename } of tables) {
    contents[`${projection}.${tablename}`] = pluck(
      await sql(`select t::text as row from ${schema}.${tablename} t order by 1`),
      'row',
    );
  }
  return contents;
}

/** The settings of a server whose search projection is changed. */
export const withSearch = (changes: Partial<ObjectProjection>) => ({
  projections: PROJECTIONS.map((projection) =>
    projection === searchProjection ? { ...searchProjection, ...changes } : projection,
  ),
});

/** Renderings of the search projection, with another title in their hits. */
export const retitled = (renderings: Parameters<typeof searchProjection.insert>[1], title: string) =>
  renderings.map(({ document, links }) => ({ document: { ...document, hit: { ...document.hit, title } }, links }));
