import { expect, it } from 'vitest';
import { ok, pluck } from '#test/http';
import { sharedVault } from '#test/vault';

const vault = sharedVault(async ({ put, addFormat, admin }) => {
  await addFormat('physical', {
    properties: { parts: { items: { properties: { material: { 'x-facet': true, 'x-search': true }, note: {} } } } },
  });
  const view = await put('XII-209', {
    title: 'Widok na Łódź',
    creator: 'Dürer',
    type: 'print',
    date: 'c.1830–41',
    subject: 'ratio: 1:2',
  });
  await put('2', {
    title: 'A harbour',
    description: 'Not Łódź.',
    creator: 'Du\u0308rer',
    type: 'painting',
    date: '1899–1902',
  });
  await put(
    '3',
    { title: '青花茶碗', type: 'ceramic', date: [{ value: 'Classical', earliest: -449, latest: -420 }, '1950'] },
    'TATE',
  );
  await ok(
    admin.post(`${view}/annotations`, {
      format: 'physical',
      body: { parts: [{ material: 'oak', note: 'unhinted' }, { material: 'oak' }] },
    }),
  );
});
const find = async (parameters: string) => pluck((await vault.search(parameters)).items, 'localId');

it.each([
  ['q=lodz', ['XII-209', '2']],
  ['q=ŁÓDŹ harbour', ['2']],
  ['q=du\u0308rer', ['2', 'XII-209']],
  ['q=xii-209', ['XII-209']],
  ['q=茶碗', ['3']],
  ['q=oak', ['XII-209']],
  ['q=unhinted', []],
  ["q=' | ! (", []],
  ['filter=type:print&filter=type:painting', ['2', 'XII-209']],
  ['filter=type:print&filter=institution:TATE', []],
  ['filter=institution:tate', ['3']],
  ['filter=subject:ratio: 1:2', ['XII-209']],
  ['filter=physical.parts.material:oak', ['XII-209']],
  ['filter=century:-5', ['3']],
  ['from=1841&to=1899', ['2', 'XII-209']],
  ['from=1842&to=1898', []],
  ['to=0', ['3']],
])('finds for %s: %j', async (parameters, localIds) => {
  expect(await find(parameters)).toEqual(localIds);
});

it('counts each object once under a facet value, among the hits', async () => {
  const { facets, items } = await vault.search('q=lodz');
  expect(items[0]).toMatchObject({ institution: 'MNK', title: 'Widok na Łódź' });
  expect(facets).toMatchObject({
    creator: [{ value: 'Dürer', count: 2 }],
    century: [
      { value: '19', count: 2 },
      { value: '20', count: 1 },
    ],
    'physical.parts.material': [{ value: 'oak', count: 1 }],
    language: [],
  });
});

it.each(['', 'q=lodz'])('pages through all the hits for "%s"', async (parameters) => {
  const seen = [];
  for (let cursor = ''; cursor !== null;) {
    const page = await vault.search(`${parameters}&limit=1&cursor=${cursor}`);
    seen.push(...pluck(page.items, 'localId'));
    cursor = page.next;
  }
  expect(seen).toEqual(await find(parameters));
});

it.each(['filter=type', 'from=1900&to=1800', 'from=soon', 'limit=0', 'cursor=x', 'minPosition=x'])(
  'refuses %s',
  async (parameters) => {
    expect(await vault.anyone.get(`/v1/search?${parameters}`)).toMatchObject({
      status: 400,
      body: { code: 'invalid-parameter' },
    });
  },
);
