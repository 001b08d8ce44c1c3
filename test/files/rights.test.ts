import { expect, it } from 'vitest';
import { pictureOf, putFile } from '#test/files';
import { type Client, ok } from '#test/http';
import { askOai, identifierOf } from '#test/oai';
import { note, NOTE_SCHEMA, sharedVault } from '#test/vault';

const vault = sharedVault((opened) => opened.addFormat('note', NOTE_SCHEMA));

it('makes one facet of a licence, however it is written', async () => {
  const written = [
    'https://creativecommons.org/licenses/by-sa/4.0/deed.pl',
    'CC BY-SA 4.0',
    { value: 'Some rights reserved', iri: 'http://creativecommons.org/licenses/by-sa/3.0/pl/' },
    'Domena publiczna',
    'http://rightsstatements.org/page/InC/1.0/?language=en',
    'In Copyright',
    'Not in the public domain',
  ];
  for (const [index, rights] of written.entries()) await vault.put(`rights-${index}`, { rights }, 'TATE');
  expect((await vault.search('filter=institution:TATE')).facets.rights).toMatchObject([
    { value: 'CC BY-SA 4.0', count: 2 },
    { value: 'In Copyright', count: 2 },
    { value: 'CC BY-SA 3.0 PL', count: 1 },
    { value: 'Public Domain Mark', count: 1 },
  ]);
  expect((await vault.search('filter=rights:CC BY-SA 4.0')).total).toBe(2);
});

it('hides a restricted object and its files at once, even from views that stand still, until that is lifted', async () => {
  const [curator, outsider] = [await vault.as('curator', 'MNK'), await vault.as('curator', 'TATE')];
  const path = await vault.put('claimed', { title: 'Contested' });
  const id = path.slice(-36);
  const annotation = await ok(vault.admin.post(`${path}/annotations`, note('Contested')));
  await ok(putFile(vault.admin, path, 'contested.jpg', await pictureOf('claimed')));
  const own = [
    '',
    '?revision=1',
    '/history',
    '/premis',
    '/mets',
    '/rdf',
    '/files',
    '/files/contested.jpg',
    '/files/contested.jpg?size=thumbnail',
    `/annotations/${annotation.id}`,
    '/links',
  ];
  const direct = [
    ...own.map((rest) => path + rest),
    `/id/object/${id}`,
    `/annotations/${id}/`,
    '/v1/institutions/MNK/objects/claimed',
    '/api/record/MNK/claimed',
    `/api/data/MNK/${id}`,
  ];
  const lists = [
    '/v1/objects',
    '/v1/search',
    '/v1/events?limit=1000',
    '/oai?verb=ListRecords&metadataPrefix=oai_dc',
    `/sparql?query=${encodeURIComponent('SELECT ?o { ?s ?p ?o FILTER isLiteral(?o) }')}`,
  ];
  const statusesFor = async (client: Client) =>
    new Set(await Promise.all(direct.map(async (each) => (await client.get(each)).status)));
  const showing = async () =>
    (
      await Promise.all(lists.map(async (each) => (/contested/i.test((await vault.anyone.get(each)).text) ? each : [])))
    ).flat();
  await vault.settled();
  expect([await statusesFor(vault.anyone), await showing()]).toEqual([new Set([200]), lists]);

  await vault.restart({ patienceMs: 300 });
  const views = (await vault.projections()).map(({ name }: { name: string }) => `/v1/projections/${name}`);
  for (const view of views) await ok(vault.admin.post(`${view}/pause`));
  await ok(curator.put(`${path}/restriction`, { reason: 'A claim by the heirs' }));
  expect([[...(await statusesFor(vault.anyone))].filter((status) => status !== 503), await showing()]).toEqual([
    [404],
    [],
  ]);
  for (const view of views) await ok(vault.admin.post(`${view}/resume`));
  await vault.restart();

  await vault.put('claimed', { title: 'Contested still' });
  await vault.settled();
  expect([await statusesFor(vault.anyone), await statusesFor(outsider), await showing()]).toEqual([
    new Set([404]),
    new Set([404]),
    [],
  ]);
  expect((await outsider.post(`${path}/annotations`, note('x'))).status).toBe(404);
  expect(
    (await askOai(vault.anyone, `verb=GetRecord&metadataPrefix=oai_dc&identifier=${identifierOf(path)}`)).xml,
  ).toContain('status="deleted"');
  expect((await ok(curator.get(path))).restriction.reason).toBe('A claim by the heirs');
  expect((await curator.get(`${path}/files/contested.jpg`)).status).toBe(200);

  await ok(curator.delete(`${path}/restriction?reason=Settled with the heirs`));
  await vault.settled();
  expect([await statusesFor(vault.anyone), await showing()]).toEqual([new Set([200]), lists]);
  for (const surface of [`${path}/history`, `${path}/premis`, `${path}/mets`, '/v1/events?limit=1000'])
    expect((await vault.anyone.get(surface)).text).not.toContain('heirs');
});
