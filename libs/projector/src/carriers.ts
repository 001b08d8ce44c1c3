import { sql } from 'kysely';
import { jsonOf } from '#libs/database';
import type { Catalogue } from '#libs/formats';
import type { Control } from './control.js';

/** For `below`, to get every object that carries a format. */
export const ANY_VERSION = 2 ** 31 - 1;

export async function carriersBehind(trx: Control, format: string, below: number): Promise<string[]> {
  const rows = await trx
    .selectFrom('_carriers')
    .select('object')
    .where('format', '=', format)
    .where('version', '<', below)
    .execute();
  return rows.map(({ object }) => object);
}

export async function countCarriers(trx: Control, format: string): Promise<number> {
  const { count } = await trx
    .selectFrom('_carriers')
    .select((eb) => eb.fn.countAll<string>().as('count'))
    .where('format', '=', format)
    .executeTakeFirstOrThrow();
  return Number(count);
}

/** The formats that have changed since some object that carries them was rendered. */
export async function staleFormats(trx: Control, catalogue: Catalogue): Promise<string[]> {
  const newest = jsonOf([...catalogue.values()].map(({ name, newestVersion }) => ({ name, version: newestVersion })));
  const { rows } = await sql<{ name: string }>`
    select name from json_to_recordset(${newest}) as newest (name text, version int)
    where (select min(version) from _carriers where format = newest.name) < newest.version`.execute(trx);
  return rows.map(({ name }) => name);
}
