// Which objects share each combination of values. The members of a group that is too large are never read.
import { type RawBuilder, sql } from 'kysely';
import { anyUuid, insertRows } from '#libs/database';
import type { Books, Tables } from '../tables.js';
import type { Combinations } from './combinations.js';

export type Member = Tables['hv_proposers.members'];

export interface Entry {
  readonly object: string;
  readonly institution: string;
  readonly combinations: Combinations;
}

export interface Scope {
  readonly run: number;
  readonly maxShared: number;
}

/** Keys are in base64url, which needs no quotes in an array. */
const anyKey = (keys: Iterable<string>): RawBuilder<string> => sql`any(${`{${[...keys].join(',')}}`}::text::text[])`;

/** Puts objects in their groups and out of any others. Gives all whose partners may have changed by that. */
export async function regroup(trx: Books, { run, maxShared }: Scope, entries: readonly Entry[]): Promise<Member[]> {
  const left = await trx
    .deleteFrom('hv_proposers.members')
    .where('object', '=', anyUuid(entries.map(({ object }) => object)))
    .where('run', '=', run)
    .returning('key')
    .execute();
  const joined = entries.flatMap(({ object, institution, combinations }) =>
    [...combinations.keys()].map((key) => ({ key, object, run, institution })),
  );
  await insertRows(trx, 'hv_proposers.members', joined);

  const keys = new Set([...left, ...joined].map(({ key }) => key));
  const before = await trx.deleteFrom('hv_proposers.groups').where('key', '=', anyKey(keys)).returningAll().execute();
  const known = new Map(before.map((group) => [group.key, group]));
  const sizes = new Map(before.map(({ key, size }) => [key, size]));
  for (const { key } of left) sizes.set(key, (sizes.get(key) ?? 0) - 1);
  for (const { key } of joined) sizes.set(key, (sizes.get(key) ?? 0) + 1);

  const values = new Map(entries.flatMap(({ combinations }) => [...combinations]));
  const after = [...sizes].map(([key, size]) => {
    const shown = size > maxShared ? (known.get(key)?.too_common ?? JSON.stringify(values.get(key))) : null;
    return { key, run, size, too_common: shown };
  });
  const standing = after.filter(({ size }) => size > 0);
  await insertRows(trx, 'hv_proposers.groups', standing);

  const givesPairs = (size = 0): boolean => size >= 2 && size <= maxShared;
  const stirred = standing.filter(({ key, size }) => givesPairs(size) || givesPairs(known.get(key)?.size));
  return trx
    .selectFrom('hv_proposers.members')
    .selectAll()
    .where('key', '=', anyKey(stirred.map(({ key }) => key)))
    .execute();
}

/** For each object, the members of each of its groups that is small enough to give pairs. */
export async function groupsOf(
  db: Books,
  { run, maxShared }: Scope,
  objects: readonly string[],
): Promise<(object: string) => Member[][]> {
  // Each step is a query of its own, by an index, so that no plan can go through a large group.
  const own = await db
    .selectFrom('hv_proposers.members')
    .select(['key', 'object'])
    .where('object', '=', anyUuid(objects))
    .where('run', '=', run)
    .execute();
  const small = await db
    .selectFrom('hv_proposers.groups')
    .select('key')
    .where('key', '=', anyKey(new Set(own.map(({ key }) => key))))
    .where((eb) => eb.between('size', 2, maxShared))
    .execute();
  const members = await db
    .selectFrom('hv_proposers.members')
    .selectAll()
    .where('key', '=', anyKey(small.map(({ key }) => key)))
    .execute();

  const groups = new Map(small.map(({ key }): [string, Member[]] => [key, []]));
  for (const member of members) groups.get(member.key)?.push(member);
  const byObject = new Map(objects.map((object): [string, Member[][]] => [object, []]));
  for (const { key, object } of own) if (groups.has(key)) byObject.get(object)?.push(groups.get(key) ?? []);
  return (object) => byObject.get(object) ?? [];
}
