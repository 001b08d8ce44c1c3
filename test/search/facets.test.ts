import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { ok, pluck } from '#test/http';
import { sharedVault } from '#test/vault';

const OBJECTS = [
  ['Żniwa', 'print', 'Łada', '1900', 'pl', [5, 7]],
  ['Łąka', 'print', 'Lis', 'XV w. p.n.e.', 'pol', [12]],
  ['Lwów', 'map', 'Lis', '1850-05-02', 'Pol', [48]],
  ['Zamek', 'map', 'Mróz', '1850-01-30', 'en', [49]],
  ['=Mapa', 'coin', 'Lis', 'date not known', 'eng', ['unknown']],
] as const;

const paths: Record<string, string> = {};
const vault = sharedVault(async ({ put, addFormat, admin }) => {
  await addFormat('size', { properties: { width: { 'x-facet': 'range' } } });
  for (const [title, type, creator, date, language, width] of OBJECTS) {
    paths[title] = await put(title, { title, type, creator, date, language });
    await ok(admin.post(`${paths[title]}/annotations`, { format: 'size', body: { width } }));
  }
});
const find = async (parameters: string) => pluck((await vault.search(parameters)).items, 'title');
const countsOf = (values: { value: string; count: number }[]) => values.map(({ value, count }) => `${value} ${count}`);

async function allPages(path: string) {
  const items = [];
  for (let cursor = ''; cursor !== null;) {
    const page = await ok(vault.anyone.get(`${path}&limit=1&cursor=${cursor}`));
    items.push(...page.items);
    cursor = page.next;
  }
  return items;
}

it("leaves a facet's own filter out of its counts, and no other", async () => {
  const { total, facets } = await vault.search('filter=type:print&filter=type:map&filter=creator:Lis');
  expect([total, countsOf(facets.type), countsOf(facets.creator), countsOf(facets.language)]).toEqual([
    2,
    ['coin 1', 'map 1', 'print 1'],
    ['Lis 2', 'Mróz 1', 'Łada 1'],
    ['pl 2'],
  ]);
});

it('takes the codes of a language for one value, in RDF too', async () => {
  expect(countsOf((await vault.search()).facets.language)).toEqual(['pl 3', 'en 2']);
  expect(await find('filter=language:POL')).toEqual(['Lwów', 'Łąka', 'Żniwa']);
  const iris: unknown[] = [];
  for (const title of ['Żniwa', 'Łąka', 'Lwów', 'Zamek']) {
    iris.push(/\/id\/language\/\w+/.exec((await vault.anyone.get(`${paths[title]}/rdf`)).text)?.[0]);
  }
  expect(iris.map((iri) => iri === iris[0])).toEqual([true, true, true, false]);
});

describe('a range facet', () => {
  it('counts an object once in a bucket, whose value is a filter', async () => {
    const buckets = (await vault.search()).facets['size.width'];
    expect(buckets).toEqual([
      { value: '5..9', count: 1, from: 5, to: 9 },
      { value: '10..14', count: 1, from: 10, to: 14 },
      { value: '45..49', count: 2, from: 45, to: 49 },
      { value: 'unknown', count: 1 },
    ]);
    for (const { value, count } of buckets) expect(await find(`filter=size.width:${value}`)).toHaveLength(count);
  });

  it.each([
    ['filter=size.width:12', ['5..9 1', '10..14 1', '45..49 2', 'unknown 1']],
    ['filter=creator:Lis', ['10..14 1', '45..49 1', 'unknown 1']],
    ['filter=creator:Lis&filter=creator:Łada', ['5..9 1', '10..14 1', '45..49 1', 'unknown 1']],
  ])('counts it once, or not at all, under %s', async (filters, counts) => {
    expect(countsOf((await vault.search(filters)).facets['size.width'])).toEqual(counts);
  });

  it.each([
    ['12..48', ['Lwów', 'Łąka']],
    ['12..<48', ['Łąka']],
    ['..7', ['Żniwa']],
    ['48.5..', ['Zamek']],
    ['12.0', ['Łąka']],
  ])('finds for %s: %j', async (range, titles) => {
    expect(await find(`filter=size.width:${range}`)).toEqual(titles);
  });
});

it.each([
  ['creator?', ['Lis 3', 'Mróz 1', 'Łada 1']],
  ['creator?order=value', ['Lis 3', 'Łada 1', 'Mróz 1']],
  ['creator?contains=L&filter=type:print', ['Lis 1', 'Łada 1']],
  ['size.width?order=value&q=type:print', ['5 1', '7 1', '12 1']],
  ['century?order=value', ['-15 1', '19 3']],
  ['unheard.of?', []],
])('pages through the facet %s', async (path, counts) => {
  await vault.search();
  expect(countsOf(await allPages(`/v1/search/facets/${path}`))).toEqual(counts);
});

it.each(['?filter=Type:map', '/facets/unheard'])('names the facets when asked for none of them: %s', async (path) => {
  expect(await vault.anyone.get(`/v1/search${path}`)).toMatchObject({
    status: 400,
    body: { detail: expect.stringContaining('is no facet') },
  });
});

it.each([
  ['title', 'Lwów Łąka =Mapa Zamek Żniwa'],
  ['-title', 'Żniwa Zamek =Mapa Łąka Lwów'],
  ['date', 'Łąka Zamek Lwów Żniwa =Mapa'],
  ['-date', 'Żniwa Lwów Zamek Łąka =Mapa'],
  ['changed', 'Żniwa Łąka Lwów Zamek =Mapa'],
  ['-changed', '=Mapa Zamek Lwów Łąka Żniwa'],
])('pages in the order of %s', async (sort, titles) => {
  expect([await find(`sort=${sort}`), pluck(await allPages(`/v1/search?sort=${sort}`), 'title')]).toEqual([
    titles.split(' '),
    titles.split(' '),
  ]);
});

it('does not date an object by what the public cannot see', async () => {
  await ok(vault.admin.post(`${paths['Łąka']}/annotations`, { format: 'unheard', body: { a: 1 }, hold: true }));
  expect((await find('sort=-changed'))[0]).toBe('=Mapa');
});

it('refuses the cursor of another order', async () => {
  const { next } = await vault.search('sort=date&limit=1');
  expect((await vault.anyone.get(`/v1/search?sort=title&cursor=${next}`)).status).toBe(400);
});

it('finds more like an object, by the rarest that they share', async () => {
  expect(await find(`like=${paths['Lwów']?.split('/').at(-1)}`)).toEqual(['Zamek', 'Łąka', '=Mapa']);
  expect((await vault.anyone.get(`/v1/search?like=${crypto.randomUUID()}`)).status).toBe(404);
});

describe('an export', () => {
  const exported = async (accept: string) => {
    await vault.search();
    return (
      await fetch(`${vault.url()}/v1/search?filter=creator:Lis&sort=-title&limit=1`, { headers: { accept } })
    ).text();
  };

  it('holds all that is found as CSV, with no formula', async () => {
    expect(parse(await exported('text/csv'), { columns: true })).toMatchObject([
      { institution: 'MNK', title: "'=Mapa", date: 'date not known', place: '' },
      { title: 'Łąka', language: 'pol' },
      { title: 'Lwów' },
    ]);
  });

  it('holds it as NDJSON', async () => {
    const lines = (await exported('application/x-ndjson')).trim().split('\n');
    expect(lines.map((line) => JSON.parse(line))).toMatchObject([
      { title: '=Mapa' },
      { localId: 'Łąka', fields: { type: ['print'], 'size.width': ['12'] } },
      { title: 'Lwów' },
    ]);
  });
});
