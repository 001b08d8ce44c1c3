// Every page, filled with words that would run if they were taken for markup.
import { expect, it } from 'vitest';
import { expectAccessible, go, startBrowser, textOf } from '#test/browser';
import { openWindow } from '#test/certificates';
import { pictureOf, putFile } from '#test/files';
import { ok } from '#test/http';
import { sharedVault } from '#test/vault';

const HOSTILE = `</script></title></textarea>"'><marquee><img src=x onerror=alert(1)> sly`;
const SCRIPT = 'javascript:alert(1)';
const at: Record<string, string> = {};

const vault = sharedVault(async ({ admin, ...opened }) => {
  await ok(admin.post('/v1/institutions', { code: 'ODD', name: HOSTILE }));
  const text = { title: HOSTILE, description: HOSTILE, 'x-search': true, 'x-facet': true };
  await opened.addFormat('sly', {
    title: HOSTILE,
    properties: {
      [HOSTILE]: text,
      link: { format: 'uri' },
      kind: { enum: [HOSTILE] },
      size: { properties: { cm: { type: 'number' } } },
    },
  });
  await ok(admin.put('/v1/vocabularies/people', { title: HOSTILE, description: HOSTILE }));
  const description = {
    class: 'person',
    names: HOSTILE,
    notes: [{ value: HOSTILE }],
    sources: [SCRIPT],
    alignments: [{ type: 'exact', iri: SCRIPT }],
  };
  const entity = (await ok(admin.put('/v1/vocabularies/people/entities/1', { description }))).id;

  const value = { value: HOSTILE, iri: SCRIPT, role: HOSTILE };
  const core = {
    title: HOSTILE,
    creator: HOSTILE,
    subject: value,
    source: SCRIPT,
    date: '1850-1860',
    rights: [value, 'CC BY 4.0'],
  };
  const [whole, other, path] = [
    await opened.put('whole', { title: 'The fonds', date: '1900' }, 'ODD'),
    await opened.put('other', core, 'ODD'),
    await opened.put(HOSTILE, { title: 'Earlier' }, 'ODD'),
  ];
  await opened.put(HOSTILE, core, 'ODD');
  await ok(admin.put(`${path}/links/partOf/${whole.slice(-36)}`, {}));
  await ok(admin.put(`${path}/links/related/${other.slice(-36)}`, { note: HOSTILE }));
  await ok(admin.post(`${path}/matches`, { field: 'creator', text: HOSTILE, entity }));
  await ok(putFile(admin, path, '"><marquee>.jpg', await pictureOf('sly')));
  const annotation = { format: 'sly', body: { [HOSTILE]: HOSTILE, link: SCRIPT, size: { cm: 3 } } };
  const { key } = await ok(admin.post('/v1/keys', { name: HOSTILE, role: 'contributor' }));
  await ok(admin.post(`${path}/annotations`, annotation));
  await ok(admin.post(`${path}/annotations`, annotation, { authorization: `Bearer ${key}` }));
  await ok(
    admin.post(`${path}/premis/events`, { type: 'fix', dateTime: '2020-01-01', outcome: 'fail', detail: HOSTILE }),
  );
  const run = await opened.import(
    `id,date,"${HOSTILE.replace('"', '""')}"\n1,<marquee>,<marquee>`,
    'institution=ODD&as=held',
  );
  await openWindow(admin, { dataType: HOSTILE });
  await ok(admin.put('/v1/sources/s', { institution: 'ODD', url: 'http://127.0.0.1/<marquee>' }));
  Object.assign(at, { object: path.replace('/v1', ''), whole: whole.replace('/v1', ''), entity, run: run.id });
  await opened.settled();
});

const query = (text: string) => `/query?query=${encodeURIComponent(text)}`;

it('shows them as text, and has no fault that axe finds', async (context) => {
  const page = await (await startBrowser(context, vault.url()))(vault.admin.key);
  const sections =
    'review imports imports/new quality?institution=ODD events verify formats formats/sly formats/held projections institutions keys windows sources vocabularies';
  const paths = [
    ...'/ /sign-in /search?view=cards /search/facets/subject /vocabularies /vocabularies/people /query /console'.split(
      ' ',
    ),
    '/search?q=sly&filter=institution:ODD&from=1800',
    `/search?q=${encodeURIComponent(HOSTILE)}x`,
    `/entities/${at.entity}`,
    query('SELECT ?o { ?s rdfs:label ?o }'),
    ...['', '/history', '/compare?from=1', '/annotate', '/edit'].map((tab) => at.object + tab),
    ...`${sections} imports/${at.run}`.split(' ').map((section) => `/console/${section}`),
  ];
  for (const path of [...paths, '/objects/none']) {
    expect.soft((await page.goto(path))?.status(), path).toBe(paths.includes(path) ? 200 : 404);
    expect.soft(await page.locator('marquee, [onerror], [href^="javascript" i], body script').count(), path).toBe(0);
    await expectAccessible(page);
  }
});

it('shows the public all about an object, in the language and the colours that it chooses', async (context) => {
  const page = await (await startBrowser(context, vault.url()))(undefined, { locale: 'pl-PL' });
  await page.goto(`/id/object/${at.object?.slice(-36)}`);
  expect(await page.locator('main h2').allInnerTexts()).toEqual([
    'Pliki',
    'Miejsce w hierarchii',
    'Adnotacje',
    'Obiekty powiązane',
    'Prawa',
    'Do pobrania',
    'Trwały adres',
    'Podobne obiekty',
  ]);
  expect([await textOf(page, 'h1'), await textOf(page, '.tree')]).toEqual([HOSTILE, `The fonds ${HOSTILE}`]);
  expect(await page.locator('.annotation:has-text("Źródło: administrator")').count()).toBe(1);
  expect(await page.locator('.picture img').evaluate((image: HTMLImageElement) => image.naturalWidth)).toBe(64);
  expect(await page.locator(`main a[href="/entities/${at.entity}"]`).innerText()).toBe(HOSTILE);
  expect(JSON.parse((await page.locator('script[type="application/ld+json"]').textContent()) ?? '')).toMatchObject({
    '@type': 'CreativeWork',
    name: [HOSTILE],
    license: 'http://creativecommons.org/licenses/by/4.0/',
  });

  const colourOf = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const light = await colourOf();
  for (const name of ['English', 'Dark'])
    await Promise.all([page.waitForEvent('load'), page.getByRole('link', { name }).click()]);
  expect([await textOf(page, 'main h2'), await colourOf()]).toEqual(['Files', expect.not.stringContaining(light)]);

  await page.goto('/search');
  await Promise.all([page.waitForEvent('load'), page.locator('.histogram a').first().click()]);
  expect([new URL(page.url()).search, await textOf(page, 'h1')]).toEqual(['?from=1850&to=1851', '2 objects']);
  await page.goto('/query');
  await page.getByLabel('Query').fill('SELECT (1 + 1 AS ?two) {}');
  await go(page, 'button', 'Run the query');
  expect([await page.getByLabel('Query').inputValue(), await textOf(page, 'table')]).toEqual([
    'SELECT (1 + 1 AS ?two) {}',
    'two 2',
  ]);
});
