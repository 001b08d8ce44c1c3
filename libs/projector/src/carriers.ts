import { sql } from 'kysely';
import type { PublicObject } from '#libs/access';
import { anyUuid, jsonOf } from '#libs/database';
import type { Catalogue } from '#libs/formats';
import { type HeritageObject, standingAnnotations } from '#libs/vault';
import type { Control, ControlTables } from './control.js';

/** For `below`, to get every object that carries a format. */
export const ANY_EDITION = 2 ** 31 - 1;
/** Marks an object that a replay has yet to render. */
export const UNRENDERED = -1;

/** @param shown nothing for an object that is parked */
export function carrierRows(
  object: HeritageObject,
  shown: PublicObject | undefined,
  catalogue: Catalogue,
): ControlTables['_carriers'][] {
  const formats = standingAnnotations(object).flatMap(({ format, pending }) => (pending ? [] : format));
  return [...new Set(formats)].map((format) => {
    const all = shown ? formats.filter((other) => other === format).length : 0;
    const active = shown?.annotations.filter(({ reading }) => reading.format === format).length ?? 0;
    return { object: object.id, format, edition: catalogue.get(format)?.edition ?? 0, active, held: all - active };
  });
}

/** Clears the books of objects that are about to be written again. */
export async function forgetObjects(trx: Control, objects: readonly { readonly id: string }[]): Promise<void> {
  const ids = anyUuid(objects.map(({ id }) => id));
  await trx.deleteFrom('_carriers').where('object', '=', ids).execute();
  await trx.deleteFrom('_parked').where('object', '=', ids).execute();
}

export async function carriersBehind(trx: Control, format: string, below: number, limit?: number): Promise<string[]> {
  const rows = await trx
    .selectFrom('_carriers')
    .select('object')
    .where('format', '=', format)
    .where('edition', '<', below)
    .orderBy('edition')
    .orderBy('object')
    .limit(limit ?? null)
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
  const newest = jsonOf([...catalogue.values()].map(({ name, edition }) => ({ name, edition })));
  const { rows } = await sql<{ name: string }>`
    select name from json_to_recordset(${newest}) as newest (name text, edition int)
    where (select min(edition) from _carriers where format = newest.name) < newest.edition`.execute(trx);
  return rows.map(({ name }) => name);
}

/** An object with annotations in a format, as a view last saw it. */
export type Carrier = Pick<ControlTables['_carriers'], 'object' | 'edition' | 'held'>;

export interface FormatUse {
  readonly format: string;
  readonly active: number;
  readonly held: number;
}

/** By name, with the formats that nobody has registered. */
export function countAnnotations(trx: Control): Promise<FormatUse[]> {
  return trx
    .selectFrom('_carriers')
    .select(['format', sql<number>`sum(active)::int`.as('active'), sql<number>`sum(held)::int`.as('held')])
    .groupBy('format')
    .orderBy('format')
    .execute();
}

/** In the order of their IDs. */
export function listCarriers(trx: Control, format: string, onlyHolding: boolean): Promise<Carrier[]> {
  return trx
    .selectFrom('_carriers')
    .select(['object', 'edition', 'held'])
    .where('format', '=', format)
    .where('held', '>=', onlyHolding ? 1 : 0)
    .orderBy('object')
    .execute();
}
