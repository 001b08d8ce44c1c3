import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { ndjson, ok, pluck, pointersOf } from '#test/http';
import { startService } from '#test/services';
import { sharedVault } from '#test/vault';

const tiedTo = (vocabulary: string, rest = {}) => ({ 'x-vocabulary': vocabulary, ...rest });
const formatOf = (properties: object) => ({ type: 'object', properties });
let annotations = '';

const putTerm = async (main: string): Promise<string> => {
  const description = { class: 'concept', names: [{ main, rules: 'RDA', preferred: true }] };
  return (await ok(vault.admin.put(`/v1/vocabularies/materials/entities/id-${main}`, { description }))).id;
};
const post = (body: object, rest = {}) => vault.admin.post(annotations, { format: 'make', body, ...rest });

const vault = sharedVault(async ({ admin, addFormat, put }) => {
  await ok(admin.put('/v1/vocabularies/materials', {}));
  for (const name of ['canvas', 'oak']) await putTerm(name);
  await addFormat(
    'make',
    formatOf({
      materials: tiedTo('materials'),
      parts: { items: formatOf({ value: tiedTo('materials') }) },
      core: tiedTo('materials', { 'x-private': true }),
    }),
  );
  annotations = `${await put('1')}/annotations`;
});

it("takes a term's name, local ID or IRI", async () => {
  const [{ iri }] = (await ok(vault.anyone.get('/v1/vocabularies/materials/lookup?q=oak'))).items;
  expect(
    (await post({ materials: ['canvas', 'id-oak', iri, { value: 'oak', lang: 'en' }], other: 'tin' })).status,
  ).toBe(201);
});

it('points at each other value and names the nearest terms, unless it is to be held', async () => {
  const body = { materials: ['oak', 'canvass', { value: 'tin' }], parts: [{ value: 'Oak' }], core: 'lead' };
  const refused = await post(body);
  expect(refused.status).toBe(422);
  expect(pointersOf(refused)).toEqual([
    '/body/core',
    '/body/materials/1',
    '/body/materials/2/value',
    '/body/parts/0/value',
  ]);
  expect(refused.body.errors[0].detail).toBe(
    'is "canvass", which is no term of the vocabulary materials; the nearest: "canvas"',
  );
  expect((await post(body, { hold: true })).status).toBeLessThan(300);
});

it('checks each line of a batch by itself', async () => {
  const lines = ['oak', 'tin'].map((materials) =>
    JSON.stringify({ institution: 'MNK', localId: '1', format: 'make', body: { materials } }),
  );
  const answers = ndjson((await vault.admin.post('/v1/annotations/batch', lines.join('\n'))).text);
  expect(pluck(answers, 'httpStatus')).toEqual([201, 422]);
  expect(answers[1].problem.errors[0].pointer).toBe('/body/materials');
});

it('checks what a revision adds, and lets it keep a term that has been deprecated', async () => {
  const term = await putTerm('ivory');
  const send = () =>
    vault.admin.post(
      annotations,
      { format: 'make', key: 'k', body: { materials: 'ivory' } },
      { 'idempotency-key': 'once' },
    );
  const { id } = await ok(send());
  await ok(vault.admin.post(`/v1/entities/${term}/deprecate`, {}));

  const revise = (materials: string[]) => vault.admin.put(`${annotations}/${id}`, { body: { materials } });
  expect((await post({ materials: 'ivory' })).status).toBe(422);
  expect(pointersOf(await revise(['ivory', 'tin']))).toEqual(['/body/materials/1']);
  expect((await revise(['ivory', 'oak'])).status).toBe(200);
  expect((await post({ materials: ['ivory', 'canvas'] }, { key: 'k' })).status).toBe(200);
  await ok(revise(['oak']));
  expect(await ok(send())).toMatchObject({ id });
});

it('warns of a vocabulary that is unknown or off, and checks nothing meanwhile', async () => {
  const schema = formatOf({ style: tiedTo('styles') });
  const statusOfPost = async () => (await post({ style: 'baroque' }, { format: 'look' })).status;
  const warnings = [
    expect.stringContaining('/schema/properties/style/x-vocabulary names "styles", which is not defined'),
  ];
  expect(await ok(vault.admin.post('/v1/formats?dryRun=true', { name: 'look', schema }))).toMatchObject({ warnings });
  expect(await vault.addFormat('look', schema)).toMatchObject({ warnings });
  expect(await statusOfPost()).toBe(201);

  await ok(vault.admin.put('/v1/vocabularies/styles', {}));
  expect([(await vault.addFormat('look', schema)).warnings, await statusOfPost()]).toEqual([undefined, 422]);
  await ok(vault.admin.patch('/v1/vocabularies/styles', { active: false }));
  expect([(await vault.addFormat('look', schema)).warnings, await statusOfPost()]).toEqual([
    [expect.stringContaining('switched off')],
    201,
  ]);
});

// Limit: An outside vocabulary during a write
it.each(['failing', 'silent'])(
  'checks against an outside vocabulary, tells it no secret, and writes when it is %s',
  async (name) => {
    const asked: string[] = [];
    let isAway = false;
    const { url } = await startService((request, response) => {
      void text(request).then((body) => {
        asked.push(body);
        const row = { term: { value: 'http://terms.example/1' }, label: { value: 'walnut' } };
        if (!isAway) response.end(JSON.stringify({ results: { bindings: [row] } }));
        else if (name === 'failing') response.writeHead(503).end();
      });
    });
    await ok(vault.admin.put(`/v1/vocabularies/${name}`, { service: { kind: 'sparql', url, seconds: 60 } }));
    await vault.addFormat(name, formatOf({ wood: tiedTo(name), donor: tiedTo(name, { 'x-private': true }) }));
    const statusOf = async (wood: string) => (await post({ wood, donor: 'secret' }, { format: name })).status;

    // Asking first leaves the answers in the cache, so that a slow machine cannot make the service seem away.
    for (const wood of ['walnut', 'walnuts']) await ok(vault.admin.get(`/v1/vocabularies/${name}/lookup?q=${wood}`));
    expect([await statusOf('walnut'), await statusOf('walnuts')]).toEqual([201, 422]);
    isAway = true;
    expect([await statusOf('pine'), await statusOf('larch')]).toEqual([201, 201]);
    expect(asked.join()).not.toContain('secret');
  },
);
