import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hvault } from '#test/cli';
import { ok, pluck } from '#test/http';
import { newFolder } from '#test/scratch';
import { note, NOTE_SCHEMA, openVault } from '#test/vault';

const TABLE = `id,title,medium,year,Donor
1,Harbour,oil,1900,Secretname
2,Mill,oil,1901,Secretname
3,Bridge,ink,no date,
4,Tower,ink,unknown,
5,Gate,oil,1950,`;
const ROW = { properties: { medium: { 'x-facet': true, 'x-rdf': 'dcterms:medium' }, year: { type: 'integer' } } };

async function vaultWithRows() {
  const vault = await openVault();
  await vault.import(TABLE, 'institution=MNK&as=row');
  return vault;
}

describe('a dry run', () => {
  it('says what would happen, and writes nothing', async () => {
    const vault = await vaultWithRows();
    const events = await vault.eventCount();
    const { status, body } = await vault.admin.post('/v1/formats?dryRun=true', { name: 'row', schema: ROW });
    expect([status, await vault.eventCount()]).toEqual([200, events]);
    expect(body).toMatchObject({
      version: 1,
      stored: 5,
      valid: 3,
      released: 3,
      invalid: 2,
      stillHeld: 2,
      reasons: [
        { pointer: '/year', detail: 'must be integer', count: 2, example: expect.stringMatching(/^MNK [34]$/) },
      ],
      becomePublic: ['medium', 'year'],
      facets: { 'row.medium': [{ value: 'oil', count: 3 }] },
      rdf: expect.stringContaining('dcterms:medium "oil"'),
    });
  });

  it('tells a next version from the one before', async () => {
    const vault = await vaultWithRows();
    await vault.addFormat('row', ROW);
    const schema = { required: ['Donor'], properties: { Donor: {}, medium: { 'x-private': true } } };
    expect(await ok(vault.admin.post('/v1/formats?dryRun=true', { name: 'row', schema }))).toMatchObject({
      version: 2,
      valid: 2,
      released: 0,
      invalid: 3,
      stillHeld: 2,
      becomePublic: ['Donor'],
      becomePrivate: ['medium'],
    });
    expect((await vault.admin.post('/v1/formats?dryRun=yes', { name: 'row', schema })).status).toBe(400);
  });
});

it('lists what is held with the reasons, also before a replay', async () => {
  const vault = await vaultWithRows();
  const held = async () => {
    const items: string[] = [];
    for (let cursor = ''; ;) {
      const page = await ok(vault.admin.get(`/v1/formats/row/held?limit=1&cursor=${cursor}`));
      for (const { localId, reasons } of page.items) items.push(`${localId} ${pluck(reasons, 'detail').join()}`);
      if (!page.next) return [page.total, ...items.sort()];
      cursor = page.next;
    }
  };
  expect((await held()).slice(0, 2)).toEqual([5, '1 cannot be accepted, since row is not registered']);
  await vault.addFormat('row', ROW);
  expect(await held()).toEqual([2, '3 must be integer', '4 must be integer']);
  await vault.replay('row');
  expect(await held()).toEqual([2, '3 must be integer', '4 must be integer']);
  for (const path of ['held', 'draft']) expect((await vault.anyone.get(`/v1/formats/row/${path}`)).status).toBe(401);
});

it('drafts a next version that releases what is held, and shows the rest as before', async () => {
  const vault = await vaultWithRows();
  const properties = { ...ROW.properties, year: { type: 'integer', 'x-facet': true } };
  await vault.addFormat('row', { properties, required: ['Donor'] });
  await vault.addFormat('row', await ok(vault.admin.get('/v1/formats/row/draft')));
  await vault.replay('row');
  const { facets } = await vault.search();
  expect([pluck(facets['row.medium'], 'count'), facets['row.year'].length]).toEqual([[3, 2], 5]);
  const { annotations } = await ok(vault.anyone.get('/v1/institutions/MNK/objects/3'));
  expect(annotations[0].body).toEqual({ medium: 'ink', year: 'no date' });
});

it('hides at once what only a deactivated version accepts, and shows it again', async () => {
  const vault = await openVault();
  await ok(vault.admin.post('/v1/formats', { name: 'note', schema: NOTE_SCHEMA, notes: 'First' }));
  const path = await vault.put('1');
  await ok(vault.admin.post(`${path}/annotations`, note('harbour')));
  await vault.addFormat('note', { required: ['grade'] });
  await vault.replay('note');
  const shown = async () => [
    (await ok(vault.anyone.get('/v1/search?q=harbour'))).total,
    (await ok(vault.anyone.get(path))).annotations.length,
  ];
  expect(await shown()).toEqual([1, 1]);

  await ok(vault.admin.patch('/v1/formats/note/versions/1', { active: false, notes: 'Too loose' }));
  expect(await shown()).toEqual([0, 0]);
  expect((await vault.admin.post(`${path}/annotations`, note('more'))).status).toBe(422);
  expect((await ok(vault.anyone.get('/v1/formats/note/versions'))).items).toMatchObject([
    { version: 1, active: false, notes: 'Too loose' },
    { version: 2, active: true },
  ]);

  await ok(vault.admin.patch('/v1/formats/note/versions/1', { active: true }));
  expect(await shown()).toEqual([1, 1]);
  const statuses = [];
  for (const target of ['note/versions/3', 'note/versions/x', 'hv-core/versions/1']) {
    statuses.push((await vault.admin.patch(`/v1/formats/${target}`, { active: false })).status);
  }
  expect(statuses).toEqual([404, 404, 422]);
});

it('takes an admin from an import to its facets, on the command line', async () => {
  const cwd = await newFolder();
  const run = async (line: string) => {
    const { code, stdout, stderr } = await hvault(line.split(' '), { cwd });
    expect(code, stderr).toBe(0);
    return stdout;
  };
  await writeFile(join(cwd, 'works.csv'), TABLE);
  await run('import works.csv --institution MNK --as row');
  expect(await run('formats held row')).toContain('5 held.');
  await writeFile(join(cwd, 'row.json'), await run('formats infer row'));
  expect(await run('formats add row row.json --dry-run')).toMatch(
    /5 valid[^]*become public:\n {2}id\n {2}medium\n {2}title\n {2}year\n\n/,
  );
  expect(await run('formats add row row.json --replay')).toMatch(
    /search: 5 objects rendered in .* s, 5 annotations released, 0 still held, 0 parked/,
  );
  expect(await run('search --filter row.medium:oil --sort=-title --export csv')).toMatch(/Mill[^]*Harbour[^]*Gate/);
  expect(await run('search secretname OR brigde')).toBe('0 found. Did you mean: secretname OR bridge\n');
  await run('formats deactivate row 1');
  expect(await run('formats list row')).toMatch(/row +1 +deactivated/);
  expect(await run('replay --check')).toContain('search: the live view equals a fresh replay.');
});
