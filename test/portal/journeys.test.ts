import { readFile } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { shippedFile } from '#libs/release';
import { expectAccessible, go, startBrowser, textOf } from '#test/browser';
import { ok } from '#test/http';
import { asSuperuser, NOTE_SCHEMA, openVault, sharedVault } from '#test/vault';

const vault = sharedVault((opened) => opened.addFormat('note', NOTE_SCHEMA));
const pageOf = (path: string) => path.replace('/v1', '');

it('shows an annotation once a contributor has posted it and a curator has accepted it', async (context) => {
  const visitor = await startBrowser(context, vault.url());
  const path = pageOf(await vault.put('posted', { title: 'Widok Łodzi', date: '1895' }));
  await vault.search();

  const page = await visitor();
  await page.goto('/');
  await page.getByRole('combobox').pressSequentially('lodz');
  await page.locator('datalist option[value="Widok Łodzi"]').waitFor({ state: 'attached' });
  await go(page, 'button', 'Search');
  expect(await textOf(page, '.hit mark')).toBe('Łodzi');
  await go(page, 'link', 'Widok Łodzi');
  await go(page, 'link', 'Add an annotation');
  await page.getByLabel('Key').fill((await vault.as('contributor')).key ?? '');
  await go(page, 'button', 'Sign in with a key');

  await page.getByLabel('Text').fill('   ');
  await page.getByLabel('Grade').selectOption('poor');
  await page.getByLabel('Donor').fill('A secret');
  await go(page, 'button', 'Add the annotation');
  expect([await textOf(page, '.fault'), await page.getByLabel('Donor').inputValue()]).toEqual([
    'is required',
    'A secret',
  ]);
  await expectAccessible(page);
  await page.getByLabel('Text').fill('The varnish has yellowed');
  await go(page, 'button', 'Add the annotation');
  expect(await textOf(page, '.annotation')).toMatch(/pending.*The varnish has yellowed/);

  const passerBy = await visitor();
  await passerBy.goto(path);
  expect(await textOf(passerBy)).not.toContain('varnish');

  const curator = await visitor((await vault.as('curator', 'MNK')).key);
  await go(curator, 'link', 'Review');
  await expectAccessible(curator);
  await curator.getByLabel('Tick all on this page').check();
  await go(curator, 'button', 'Reject');
  expect(await textOf(curator, '[role=alert]')).toContain('reason');
  await go(curator, 'button', 'Accept');
  expect(await textOf(curator)).toContain('Nothing is waiting here');

  await passerBy.reload();
  expect(await textOf(passerBy, '.annotation')).toMatch(
    /^Note Supplied by contributor · .* Text The varnish has yellowed Grade poor$/,
  );
  await vault.search();
  await go(passerBy, 'link', 'poor');
  expect(await textOf(passerBy)).toMatch(/1 object .*Grade: poor Widok Łodzi/);
});

it("lets an archivist audit a curator's change, and shows when the history has been altered", async (context) => {
  const own = await openVault();
  const visitor = await startBrowser(context, own.url());
  const path = pageOf(await own.put('audited', { title: 'Harbour at dawn', subject: 'harbour' }));
  const curator = await visitor((await own.as('curator', 'MNK')).key);
  await curator.goto(`${path}/edit`);
  await curator.getByRole('textbox', { name: 'Title' }).fill('Harbour at dusk');
  await curator.getByRole('button', { name: /Add another.*Subject/ }).click();
  await curator.keyboard.type('evening');
  await expectAccessible(curator);
  await go(curator, 'button', 'Save');

  const page = await visitor((await own.as('archivist')).key);
  await page.goto(path);
  await go(page, 'link', 'History');
  expect(await textOf(page, '.verdict')).toMatch(/^Verified .* 3 events/);
  expect(await textOf(page, '.timeline li')).toMatch(/^Metadata modification .*title, subject.* The curator \(MNK\)/);
  await go(page, 'link', 'Changes');
  expect([await textOf(page, 'del'), await page.locator('ins').allInnerTexts()]).toEqual(['dawn', ['dusk', 'evening']]);
  await expectAccessible(page);
  await go(page, 'link', 'Revision 1');
  expect(await textOf(page, 'h1')).toBe('Harbour at dawn');

  await go(page, 'link', 'History');
  await page.getByText('Record an event').click();
  await page.getByLabel('Details').fill('Compared with the catalogue');
  await go(page, 'button', 'Record');
  await page.getByLabel('Type').selectOption('Fixity check');
  await go(page, 'button', 'Filter');
  expect(await textOf(page)).toMatch(/1 event Fixity check reported Compared with the catalogue The archivist/);
  await expectAccessible(page);
  await page.getByLabel('At the end of this day').fill(new Date(Date.now() + 86_400_000).toISOString().slice(0, 10));
  await go(page, 'button', 'Show');
  expect(await textOf(page)).toMatch(/Harbour at dusk .* as it was at revision 3/);

  const downloaded = async (name: string) => {
    const download = page.waitForEvent('download');
    await page.getByRole('link', { name }).click();
    return (await download).path();
  };
  await own.settled();
  await page.goto('/console/events?type=fix');
  expect((await readFile(await downloaded('CSV'), 'utf8')).trim().split('\n')).toEqual([
    expect.any(String),
    expect.stringContaining('Compared with the catalogue'),
  ]);
  await page.goto('/console/verify');
  await page.getByLabel('An earlier seal').setInputFiles(await downloaded('Download a seal'));
  await go(page, 'button', 'Verify');
  expect(await textOf(page, '.verdict')).toMatch(/^Verified .* They match your seal/);

  await asSuperuser(
    own,
    `update hvault.events set data = replace(data::text, 'dawn', 'noon')::json where type = 'CoreDescribed'`,
  );
  await page.goto(`${path}/history`);
  expect(await textOf(page, '.verdict')).toMatch(/^1 finding .* altered-data/);
  await expectAccessible(page);
});

it('takes an admin from what is held to a new facet', async (context) => {
  const visitor = await startBrowser(context, vault.url());
  await vault.import('id,title,wood\n1,Chair,oak\n2,Table,oak\n3,Chest,lime', 'institution=TATE&as=furniture');
  await vault.search();
  const page = await visitor(vault.admin.key);
  await go(page, 'link', 'Formats');
  expect(await textOf(page, '.tiles')).toBe('furniture 3 annotations are held');
  await go(page, 'link', 'furniture');
  await expectAccessible(page);
  await go(page, 'button', 'Infer a schema from them');

  const editor = page.getByLabel('JSON Schema');
  const schema = JSON.parse(await editor.inputValue());
  await editor.fill('{"type": ');
  await go(page, 'button', 'Preview its effect');
  expect([await textOf(page, '[role=alert]'), await editor.inputValue()]).toEqual([
    expect.stringContaining('JSON'),
    '{"type": ',
  ]);
  schema.properties.wood = { type: 'string', title: 'Kind of wood', 'x-facet': true };
  await editor.fill('{}');
  await go(page, 'button', 'Preview its effect');
  await editor.fill(JSON.stringify(schema));
  await go(page, 'button', 'Register and replay');
  expect(await textOf(page, '[role=alert]')).toContain('only been tried again');
  expect(await textOf(page)).toMatch(/Released 3 .* furniture.wood oak 2 lime 1/);
  expect((await vault.admin.get('/v1/formats/furniture')).status).toBe(404);
  await expectAccessible(page);

  await go(page, 'button', 'Register and replay');
  await page.locator('#live:not([data-source^="/"])').waitFor();
  await expectAccessible(page);
  await go(page, 'link', 'See the new facets');
  expect(await textOf(page, '#format-furniture')).toContain('Kind of wood oak 2 lime 1');
  await go(page, 'link', 'lime 1');
  expect(await page.locator('.hit .title').allInnerTexts()).toEqual(['Chest']);
});

it('takes a curator through an import, from the upload to its undoing', async (context) => {
  const visitor = await startBrowser(context, vault.url());
  const page = await visitor((await vault.as('curator', 'MNK')).key);
  await go(page, 'link', 'Imports');
  await go(page, 'link', 'New import');
  await page.getByLabel('File').setInputFiles(shippedFile('examples', 'objects.csv'));
  await go(page, 'button', 'Upload');
  expect(await textOf(page)).toContain('Recognised: table, 14 columns');
  expect(await page.getByLabel('The field for title').inputValue()).toBe('title');
  expect(await textOf(page, 'tr:has-text("technique")')).toContain('impasto glazing glazing');

  await page.getByLabel('Keep each whole record').fill('inventory');
  const before = await vault.eventCount();
  await go(page, 'button', 'Make a dry run');
  expect(await textOf(page, '.figures')).toMatch(/^Read 33 Created 33 /);
  await page.getByLabel('Dataset').press('Enter');
  await page.getByLabel('The field for shelf').selectOption('Coverage');
  await go(page, 'button', 'Run the import');
  expect(await textOf(page, '[role=alert]')).toContain('only been tried again');
  await expectAccessible(page);
  expect(await vault.eventCount()).toBe(before);

  // The page is shown while search stands still, and must come to its end by itself.
  await ok(vault.admin.post('/v1/projections/search/pause'));
  await go(page, 'button', 'Run the import');
  await page.getByRole('progressbar').waitFor();
  await ok(vault.admin.post('/v1/projections/search/resume'));
  await page.locator('#live[data-source=""]').waitFor();
  expect(await textOf(page)).toMatch(
    /finished Read 33 Created 33 .* Report .* Records that have each field Title 100%/,
  );
  await expectAccessible(page);
  expect(await ok(vault.admin.get('/v1/institutions/MNK/objects/M-2'))).toMatchObject({
    core: { coverage: [{ value: 'A1' }] },
    annotations: [{ format: 'inventory', body: { materials: ['oil paint', 'oak'] } }],
  });

  await page.goBack();
  expect(await textOf(page)).toContain('What would happen');
  await page.goForward();
  await go(page, 'button', 'Undo the import');
  await page.locator('#live:not([data-source^="/"])').waitFor();
  expect(await textOf(page)).toMatch(/Undoing of objects.csv .* Withdrawn 33/);
  expect((await vault.anyone.get('/v1/institutions/MNK/objects/M-2')).status).toBe(410);
});

it('imports a table of people into a vocabulary, by the columns that are named', async (context) => {
  await ok(vault.admin.put('/v1/vocabularies/makers', {}));
  const page = await (await startBrowser(context, vault.url()))(vault.admin.key);
  await page.goto('/console/vocabularies');
  await go(page, 'link', 'Import a file');
  await page.getByLabel('each row is a').selectOption('person');
  await page
    .getByLabel('File')
    .setInputFiles({ name: 'makers.csv', mimeType: 'text/csv', buffer: Buffer.from('id,kto\n1,"Matejko, Jan"') });
  await go(page, 'button', 'Upload');
  await page.getByLabel('The name is in').fill('kto');
  await go(page, 'button', 'Make a dry run');
  await go(page, 'button', 'Run the import');
  await page.locator('#live:not([data-source^="/"])').waitFor();
  await go(page, 'link', 'See the vocabulary');
  expect(await textOf(page, '.entries')).toContain('Matejko, Jan');
});
