import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { corpusFile, premisValidator } from '#test/corpus';
import { ok, pluck } from '#test/http';
import { note, NOTE_SCHEMA, sharedVault } from '#test/vault';

let path = '';
const vault = sharedVault(async ({ admin, addFormat, put, import: importCsv }) => {
  await addFormat('note', NOTE_SCHEMA);
  path = await put('a<b', { title: 'A' });
  const { id } = await ok(admin.post(`${path}/annotations`, note('one')));
  await ok(admin.put(`${path}/annotations/${id}`, { body: { text: 'two' } }));
  await ok(admin.delete(`${path}/annotations/${id}`));
  await ok(admin.delete(`${path}?reason=${encodeURIComponent('a<b & c')}`));
  await ok(admin.put('/v1/institutions/MNK/objects/a%3Cb', { core: { title: 'A' }, dataset: 'Prints' }));
  await importCsv('id,title\n1,Imported', 'institution=TATE');
  await put('last');
});
const asJson = { accept: 'application/json' };
const find = async (filter: string) => {
  await vault.settled();
  return ok(vault.admin.get(`/v1/premis/events?${filter}`));
};

it('has one event for each change, with its ID and time', async () => {
  const { events, agents } = await ok(vault.admin.get(`${path}/premis`, asJson));
  const { items: history } = await ok(vault.admin.get(`${path}/history`));

  expect(pluck(pluck(events, 'type') as never, 'code')).toEqual([
    'cre',
    'mem',
    'mem',
    'mem',
    'mem',
    'dea',
    'mem',
    'acc',
  ]);
  expect([pluck(events, 'id'), pluck(events, 'dateTime')]).toEqual([pluck(history, 'id'), pluck(history, 'time')]);
  expect(pluck(agents, 'name')).toEqual(['Administrator', 'Heritage Vault']);
  expect((await vault.anyone.get(`${path}/premis`)).text).not.toContain('Administrator');
});

it('is valid against the XSD for every kind of event', async (context) => {
  const validate = premisValidator(context);
  const { text } = await vault.admin.get(`${path}/premis`, { accept: 'application/xml' });

  expect(text).toMatch(/<eventDetailInformation>\s*<eventDetail>Withdrawn: a&lt;b &amp; c</);
  expect(() => validate(text)).not.toThrow();
  expect(() => validate(text.replace(/<eventDateTime>.*/, ''))).toThrow(/eventDateTime/);
  const { text: publicText } = await vault.anyone.get(`${path}/premis`);
  expect(() => validate(publicText)).not.toThrow();
});

it('types each event as the Library of Congress does', async (context) => {
  const list = readFileSync(corpusFile(context, 'ontologies/loc-preservation-eventType.tsv'), 'utf8').split(/\r?\n/);
  const used = new Set(pluck((await find('')).items, 'type').map((type) => Object.values(type as object).join('\t')));
  expect(used.size).toBe(5);
  expect(list).toEqual(expect.arrayContaining([...used]));
});

it("finds events across the vault, the same as in an object's own record", async () => {
  const { events } = await ok(vault.admin.get(`${path}/premis`, asJson));
  const object = `object=${events[0].object}`;
  const first = await find(`${object}&limit=5`);
  expect([...first.items, ...(await find(`${object}&cursor=${first.next}`)).items]).toEqual(events);

  const totalFor = async (filter: string) => (await find(filter)).total;
  const { dateTime, agent } = events[5];
  expect(await totalFor('institution=tate&type=Ingestion')).toBe(1);
  expect(await totalFor(`type=dea&agent=${agent}&outcome=success&from=${dateTime}&to=${dateTime}`)).toBe(1);
  expect(await totalFor('outcome=fail')).toBe(0);
  expect(await totalFor('to=2000-01-01')).toBe(0);
});
