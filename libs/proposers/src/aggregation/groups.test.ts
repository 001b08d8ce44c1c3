import { randomUUID } from 'node:crypto';
import { expect, it } from 'vitest';
import { afterThisTest, newDatabase } from '#test/scratch';
import { Ledger } from '../ledger.js';
import { ensureTables, openBooks } from '../tables.js';
import { groupsOf, regroup } from './groups.js';

it('reads no member of a group of 39,000, and still finds the pair among them that shares more', async () => {
  const db = openBooks(await newDatabase());
  afterThisTest(() => db.destroy());
  await ensureTables(db);
  await new Ledger(db).begin({ task: 'test', basis: '', scanned: '0', horizon: '0' });
  const scope = { run: 1, maxShared: 20 };
  const ids = Array.from({ length: 39_000 }, () => randomUUID());
  const pair: string[] = ids.filter((_, index) => index === 5 || index === 38_000);
  const entryOf = (object: string) => {
    const keys = pair.includes(object) ? ['common', 'rare'] : ['common'];
    return { object, institution: 'TATE', combinations: new Map(keys.map((key) => [key, [key]])) };
  };

  const stirred: string[] = [];
  for (let start = 0; start < ids.length; start += 3000) {
    const members = await regroup(db, scope, ids.slice(start, start + 3000).map(entryOf));
    stirred.push(...members.map(({ object }) => object));
  }
  expect(stirred.sort()).toEqual(pair.sort());

  const some = ids.slice(0, 100);
  const partners = some.flatMap(await groupsOf(db, scope, some)).flat();
  expect(partners.map(({ object }) => object).sort()).toEqual(pair);
  expect(await db.selectFrom('hv_proposers.groups').select(['size', 'too_common']).orderBy('key').execute()).toEqual([
    { size: 39_000, too_common: '["common"]' },
    { size: 2, too_common: null },
  ]);
});
