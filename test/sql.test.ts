import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { shippedFile } from '#libs/release';
import { ok } from '#test/http';
import { sharedVault, until } from '#test/vault';

let before = '';
const vault = sharedVault(async ({ admin, put, settled, import: importCsv }) => {
  const path = await put('1', { title: 'A' });
  const { id } = await ok(admin.post(`${path}/annotations`, { format: 'unheard', body: { n: 1 }, hold: true }));
  before = new Date().toISOString();
  await until(() => new Date().toISOString() > before);
  await put('1', { title: 'B' });
  await put('1', { title: 'A' });
  await ok(admin.delete(`${path}/annotations/${id}`));
  await ok(admin.delete(`${path}?reason=Lost`));
  await importCsv('id,title,materials\n2,Imported,oak', 'institution=TATE&as=inventory');
  await settled();
});

it('keeps every version, with its hashdiff and record source', async () => {
  const versions = await vault.sql(`
    select core #>> '{title,0,value}' as title, hashdiff, s.record_source
    from vault.sat_object_core s join vault.hub_object using (hash_key) order by local_id, revision`);
  expect(versions).toMatchObject([
    { title: 'A', record_source: 'api' },
    { title: 'B' },
    { title: 'A', hashdiff: versions[0]?.hashdiff },
    { title: 'Imported', record_source: expect.stringMatching(/^import:[0-9a-f-]{36}$/) },
  ]);
});

it('shows the present and any instant', async () => {
  expect(await vault.sql('select local_id, withdrawn from vault.object_current order by 1')).toEqual([
    { local_id: '1', withdrawn: true },
    { local_id: '2', withdrawn: false },
  ]);
  expect(await vault.sql('select format from vault.annotation_current')).toEqual([{ format: 'inventory' }]);
  expect(await vault.sql(`select local_id, withdrawn from vault.object_as_of('${before}')`)).toEqual([
    { local_id: '1', withdrawn: false },
  ]);
  expect(await vault.sql(`select format, body from vault.annotation_as_of('${before}')`)).toEqual([
    { format: 'unheard', body: { n: 1 } },
  ]);
  expect(
    await vault.sql(
      `select core_revision from vault.pit_object where valid_from <= '${before}' and valid_to > '${before}'`,
    ),
  ).toEqual([{ core_revision: 1 }]);
});

it('refuses to change a row', async () => {
  await expect(vault.sql('delete from vault.hub_object')).rejects.toThrow('insert-only');
  await expect(vault.sql(`update vault.sat_object_core set hashdiff = ''`)).rejects.toThrow('insert-only');
});

it('keeps a view that someone has built on it through a replay', async () => {
  await vault.sql('create view public.mine as select local_id from vault.object_current');
  await vault.replay();
  await until(async () => (await vault.sql(`select from pg_namespace where nspname like 'hv_vault_%'`)).length === 1);
  expect(await vault.sql('select * from public.mine')).toHaveLength(2);
});

it('answers the queries of docs/sql.md', async () => {
  const queries = [...readFileSync(shippedFile('docs', 'sql.md'), 'utf8').matchAll(/```sql\n([^`]+)```/g)].map(
    ([, query = '']) => query,
  );
  expect(queries.length).toBeGreaterThan(2);
  for (const query of queries) expect(await vault.sql(query), query).not.toEqual([]);
});
