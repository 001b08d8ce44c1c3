import { expect, it, vi } from 'vitest';
import { objectIdOf } from '#libs/vault';
import { rdfProjection } from '#projections/rdf';
import { ok } from '#test/http';
import { sharedVault } from '#test/vault';
import { contentsOf } from '#test/views';

const BASE = 'https://vault.test';
const vault = sharedVault(undefined, { baseUrl: BASE });

const pathOf = (localId: string) => `/v1/objects/${objectIdOf('MNK', localId)}`;
const partOf = (value: string) => ({ type: 'drawing', relation: { value, qualifier: 'isPartOf' } });

/** The properties by which one object's RDF leads to another. */
async function linksIn(path: string, target: string) {
  const { text, status } = await vault.anyone.get(path, { accept: 'application/n-triples' });
  expect(status).toBe(200);
  const lines = text.split('\n').filter((line) => line.endsWith(`<${BASE}/id/object/${objectIdOf('MNK', target)}> .`));
  return lines.map((line) => /([^/]+)>$/.exec(line.split(' ')[1])[1]);
}

async function linksOf(source: string, target: string) {
  await vault.settled();
  return linksIn(`${pathOf(source)}/rdf`, target);
}

it('shows a relation while its target is public and fits, and replays to the same rows', async () => {
  await vault.put('leaf', partOf('album'));
  expect(await linksOf('leaf', 'album')).toEqual([]);
  await vault.put('album', { type: 'sketchbook' });
  expect(await linksOf('leaf', 'album')).toEqual(['P46i_forms_part_of']);
  await vault.put('album', { type: 'Text' });
  expect(await linksOf('leaf', 'album')).toEqual([]);
  await vault.put('album', { type: 'Collection' });
  expect(await linksOf('leaf', 'album')).toEqual(['P46i_forms_part_of']);
  await ok(vault.admin.delete(pathOf('album')));
  expect(await linksOf('leaf', 'album')).toEqual([]);

  await vault.put('album', { type: 'Collection' });
  expect(await linksOf('leaf', 'album')).toEqual(['P46i_forms_part_of']);
  const live = await contentsOf(vault);
  await vault.replay();
  expect(await contentsOf(vault)).toEqual(live);
});

it('links the parts of a finding aid while the whole is public, also when the view is behind', async () => {
  const aid = `<ead><eadheader><eadid>fonds</eadid></eadheader><archdesc level="fonds"><did><unitid>fonds</unitid></did>
    <dsc><c01><did><unittitle>Letters</unittitle></did></c01></dsc></archdesc></ead>`;
  await vault.import(aid, 'institution=MNK');
  const part = `/v1/objects/${(await vault.search('q=Letters')).items[0].id}/rdf`;
  await vault.settled();
  expect(await linksIn(part, 'fonds')).toEqual(['P46i_forms_part_of']);

  await ok(vault.admin.post('/v1/projections/rdf/pause'));
  await vault.put('late', partOf('fonds'));
  expect(await linksIn(`${pathOf('late')}/rdf`, 'fonds')).toEqual(['P46i_forms_part_of']);
  await ok(vault.admin.delete(pathOf('fonds')));
  expect(await linksIn(part, 'fonds')).toEqual([]);
  expect(await linksIn(`${pathOf('late')}/rdf`, 'fonds')).toEqual([]);

  await ok(vault.admin.post('/v1/projections/rdf/resume'));
  await vault.settled();
  expect(await linksIn(part, 'fonds')).toEqual([]);
});

it('shows in a memento the relations whose targets are public today', async () => {
  await vault.put('box', { type: 'Collection' });
  const memento = `${(await vault.put('card', partOf('box'))).replace('/v1/objects', '/id/object')}/memento/1`;
  expect(await linksIn(memento, 'box')).toEqual(['P46i_forms_part_of']);
  await ok(vault.admin.delete(pathOf('box')));
  expect(await linksIn(memento, 'box')).toEqual([]);
});

it('drops a relation to an object that came and went before the view met it', async () => {
  await vault.settled();
  const render = rdfProjection.render.bind(rdfProjection);
  const spy = vi.spyOn(rdfProjection, 'render').mockImplementation(async (objects, ...rest) => {
    if (!objects.some(({ localId }) => localId === 'witness')) return render(objects, ...rest);
    spy.mockImplementation(render);
    await vault.put('brief', { type: 'Collection' });
    return render(objects, ...rest).finally(() => ok(vault.admin.delete(pathOf('brief'))));
  });
  await vault.put('witness', partOf('brief'));
  await vault.settled();
  expect((await vault.admin.get(pathOf('brief'))).status).toBe(410);
  expect(await linksOf('witness', 'brief')).toEqual([]);
});
