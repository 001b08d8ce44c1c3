// What an aggregation has left out in order to stay bounded.
import { anyUuid, insertRows } from '#libs/database';
import type { Books, Cut, Run } from '../tables.js';

interface Sample<Item> {
  readonly total: number;
  readonly items: readonly Item[];
}

export interface Omissions {
  /** Combinations of values that too many objects share, the commonest first. */
  readonly tooCommon: Sample<{ readonly values: readonly string[]; readonly objects: number }>;
  /** Objects of which only some values, or only some partners, were compared. */
  readonly tooMany: Sample<{ readonly object: string; readonly of: Cut }>;
}

const MOST_SHOWN = 20;

/** Of the objects that were visited, only these have been cut short in this way. */
export async function noteCuts(
  trx: Books,
  { id: run }: Run,
  cut: Cut,
  visited: readonly string[],
  cutShort: readonly string[],
): Promise<void> {
  await trx
    .deleteFrom('hv_proposers.cuts')
    .where('run', '=', run)
    .where('cut', '=', cut)
    .where('object', '=', anyUuid(visited))
    .execute();
  const rows = cutShort.map((object) => ({ run, cut, object }));
  await insertRows(trx, 'hv_proposers.cuts', rows);
}

export async function omissionsOf(db: Books, run: Run): Promise<Omissions> {
  const groups = await db
    .selectFrom('hv_proposers.groups')
    .select((eb) => ['too_common', 'size', eb.fn.countAll<string>().over().as('total')])
    .where('run', '=', run.id)
    .where('too_common', 'is not', null)
    .orderBy('size', 'desc')
    .orderBy('too_common')
    .limit(MOST_SHOWN)
    .execute();
  const cuts = await db
    .selectFrom('hv_proposers.cuts')
    .select((eb) => ['object', 'cut', eb.fn.countAll<string>().over().as('total')])
    .where('run', '=', run.id)
    .orderBy('cut')
    .orderBy('object')
    .limit(MOST_SHOWN)
    .execute();
  return {
    tooCommon: {
      total: Number(groups[0]?.total ?? 0),
      items: groups.map((group) => ({ values: JSON.parse(group.too_common ?? '[]') as string[], objects: group.size })),
    },
    tooMany: { total: Number(cuts[0]?.total ?? 0), items: cuts.map(({ object, cut }) => ({ object, of: cut })) },
  };
}
