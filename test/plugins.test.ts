import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { shippedFile } from '#libs/release';
import { ok, pluck } from '#test/http';
import { startPlugin } from '#test/services';
import { openVault, type TestVault } from '#test/vault';

const FROM_SOURCE = 'institution=MNK&source=s';
const attach = (vault: TestVault, ...plugins: object[]) =>
  ok(vault.admin.put('/v1/sources/s', { institution: 'MNK', plugins }));
const read = (vault: TestVault, localId: string) => ok(vault.anyone.get(`/v1/institutions/MNK/objects/${localId}`));

it('extracts, validates, converts and enriches with the example, and needs it no more for a replay', async () => {
  const example = spawn(process.execPath, [shippedFile('examples', 'plugin.js'), '0']);
  onTestFinished(() => void example.kill());
  const url = String(await once(example.stdout, 'data')).trim();
  const vault = await openVault();
  await attach(vault, ...['enrich', 'convert', 'validate', 'extract'].map((kind) => ({ kind, url })));

  const file = 'id,title,date\n1,"Harbour ""Nowy"" (Gdynia)",1895\n2,,1900\n3,Mill,\n';
  expect(await vault.import(file, FROM_SOURCE)).toMatchObject({
    created: 2,
    rejected: 1,
    warnings: [
      'objects.csv, line 3: the plug-in "validate" refuses the record: it has no title.',
      'objects.csv, line 4: the plug-in "validate" warns: it has no date.',
    ],
  });
  example.kill();
  await once(example, 'exit');
  await vault.replay();

  const { id, iri, core } = await read(vault, '1');
  expect(core).toMatchObject({ title: [{ value: 'Harbour "Nowy"' }], place: [{ value: 'Gdynia' }] });
  expect((await vault.search('filter=hv-tags.tags:harbour')).total).toBe(1);
  expect((await vault.anyone.get(`/v1/objects/${id}/rdf`, { accept: 'application/n-triples' })).text).toContain(
    `<${iri}> <https://schema.org/name> "Harbour \\"Nowy\\"" .`,
  );
  const answers = (await vault.events()).filter(({ type, stream }) => type === 'PluginAnswered' && stream.endsWith(id));
  expect(answers.map(({ data }) => (data as { kind: string }).kind)).toEqual([
    'extract',
    'validate',
    'convert',
    'enrich',
  ]);
  const refusals = await ok(vault.admin.get('/v1/premis/events?type=val&outcome=fail'));
  expect(pluck(refusals.items, 'outcomeDetail')).toEqual(['validate refused 2']);
  expect([await vault.import(file.replace('2,,1900\n', ''), FROM_SOURCE), (await read(vault, '1')).core]).toMatchObject(
    [{ unchanged: 2 }, core],
  );
});

it('replaces its annotations when the record changes, and an undoing brings the earlier ones back', async () => {
  const vault = await openVault();
  const plugin = await startPlugin(({ record: { tag } }) => ({
    annotations: tag ? { 'hv-tags': { tags: [tag] } } : {},
  }));
  await attach(vault, { kind: 'enrich', url: plugin.url });
  const tags = async () => pluck((await read(vault, '1')).annotations, 'body');

  const runs = [];
  for (const tag of ['sea', 'boat', ''])
    runs.unshift([await vault.import(`id,title,tag\n1,A,${tag}`, FROM_SOURCE), await tags()]);
  expect(pluck(runs, '1')).toEqual([[], [{ tags: ['boat'] }], [{ tags: ['sea'] }]]);
  expect(plugin.asked[0]).toEqual({
    kind: 'enrich',
    institution: 'MNK',
    localId: '1',
    format: 'table-mnk',
    core: { title: [{ value: 'A' }] },
    record: { id: '1', title: 'A', tag: 'sea' },
  });
  for (const [run] of runs.slice(0, 2))
    await vault.importEnded((await ok(vault.admin.post(`/v1/imports/${run.id}/undo`))).id);
  expect(await tags()).toEqual([{ tags: ['sea'] }]);
});

// Limit: A plug-in's answer
it('fails only the records over which a plug-in is slow or wrong, each with its reason', async () => {
  const vault = await openVault();
  const elsewhere = await startPlugin(() => ({}));
  const troubles: Record<string, [Parameters<typeof startPlugin>[0], string]> = {
    slow: [() => undefined, 'did not answer within 3 s'],
    broken: [(_, response) => void response.writeHead(500).end(), 'answered with status 500'],
    moved: [
      (_, response) => void response.writeHead(307, { location: elsewhere.url }).end(),
      'answered with status 307',
    ],
    prose: [(_, response) => void response.end('OK'), 'gave an answer that cannot be read'],
    huge: [() => ({ turtle: ' '.repeat(5 * 2 ** 20) }), 'answered with more than 4 MiB'],
    odd: [() => ({ turtle: 1 }), 'gave a faulty answer: /turtle'],
    turtle: [() => ({ turtle: '<> a' }), 'answered with faulty Turtle'],
    control: [() => ({ turtle: '<> <urn:x:p> "\\u0000" .' }), 'U+0000'],
  };
  const plugin = await startPlugin((question, response) =>
    (troubles[question.localId ?? '']?.[0] ?? (() => ({})))(question, response),
  );
  await attach(vault, { kind: 'convert', url: plugin.url, timeoutSeconds: 3 });

  const run = await vault.import(
    ['id,title', ...[...Object.keys(troubles), 'good'].map((id) => `${id},A`)].join('\n'),
    FROM_SOURCE,
  );
  expect(run).toMatchObject({ state: 'finished', created: 1, rejected: 8 });
  expect([run.warnings, elsewhere.asked]).toEqual([
    Object.values(troubles).map(([, why]) => expect.stringContaining(why)),
    [],
  ]);
});

it('stops asking one that is down, and a redo brings in what failed', async () => {
  const vault = await openVault();
  let isDown = true;
  const plugin = await startPlugin((_, response) => (isDown ? void response.destroy() : {}));
  await attach(vault, { kind: 'validate', name: 'checker', url: plugin.url });
  const run = await vault.import(`id,title\n${Array.from({ length: 90 }, (_, n) => `${n},A`).join('\n')}`, FROM_SOURCE);
  expect([run.rejected, run.warnings[0], run.warnings[89]]).toEqual([
    90,
    expect.stringContaining('"checker" cannot be reached'),
    expect.stringContaining('was not asked'),
  ]);

  isDown = false;
  expect(await vault.importEnded((await ok(vault.admin.post(`/v1/imports/${run.id}/redo`))).id)).toMatchObject({
    created: 90,
  });
});

it("lets Turtle speak of its object and of the world, but not of the vault's other objects", async () => {
  const vault = await openVault();
  const [path, other] = [await vault.put('1'), await ok(vault.anyone.get(await vault.put('2')))];
  const turtle = `<> <urn:x:maker> [ <urn:x:name> "Own" ] . <urn:x:town> <urn:x:name> "World" . <${other.iri}> <urn:x:name> "Other" .`;
  for (const text of [turtle, 'no Turtle'])
    await ok(vault.admin.post(`${path}/annotations`, { format: 'hv-rdf', body: { turtle: text } }));
  await vault.settled();
  const { text } = await vault.anyone.get(`${path}/rdf`, { accept: 'application/n-triples' });
  expect([text.match(/"(Own|World|Other)"/g)?.sort(), text.includes('_:')]).toEqual([['"Own"', '"World"'], false]);
});
