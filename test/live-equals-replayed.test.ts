import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { entityIdOf, objectIdOf } from '#libs/vault';
import { PROJECTIONS } from '#projections';
import { type Answer, ok } from '#test/http';
import { NOTE_SCHEMA, openVault, type TestVault } from '#test/vault';
import { contentsOf } from '#test/views';

/** Few names and words, so that commands keep meeting what others have done. */
const localId = fc.constantFrom('1', '2', 'ż/3');
const word = fc.constantFrom('Harbour', 'Łódź', 'c.1850', 'CC0', 'painting');
const format = fc.constantFrom('note', 'row');
const words = fc.uniqueArray(word, { minLength: 1, maxLength: 2 });
const core = fc.record({ title: words, creator: words, date: word, type: word, rights: word }, { requiredKeys: [] });
const body = fc.record({ text: word, grade: fc.constantFrom('good', 'odd'), donor: word }, { requiredKeys: [] });
const schema = fc.constantFrom<object>(
  NOTE_SCHEMA,
  { properties: { text: { 'x-facet': true, 'x-rdf': 'dcterms:medium' } } },
  { required: ['grade'], properties: { text: { 'x-private': true }, grade: { 'x-search': true } } },
);
const index = fc.nat(20);
const grounds = { reason: 'Asked for' };

interface World extends TestVault {
  annotations: string[];
  originals: string[];
  agents: string[];
}

const pathOf = (id: string) => `/v1/objects/${objectIdOf('MNK', id)}`;
const entityOf = (id: string) => entityIdOf('terms', id);
const pick = (list: string[], n: number) => list[n % list.length] ?? '/v1/none';

/** Any of these may be refused, as a command for what is not there should be. */
function command<Parts extends unknown[]>(
  name: string,
  weight: number,
  parts: { [Part in keyof Parts]: fc.Arbitrary<Parts[Part]> },
  run: (world: World, ...parts: Parts) => Promise<Answer | void>,
) {
  const arbitrary = fc.tuple<Parts>(...parts).map((values) => ({
    run: (world: World) => run(world, ...values),
    [fc.toStringMethod]: () => `${name} ${JSON.stringify(values)}`,
  }));
  return { weight, arbitrary };
}

const anyCommand = fc.oneof(
  command('describe', 6, [localId, core, fc.constantFrom(undefined, 'A', 'B')], ({ admin }, id, core, dataset) =>
    admin.put(`/v1/institutions/MNK/objects/${encodeURIComponent(id)}`, { core, dataset }),
  ),
  command('withdraw', 1, [localId], ({ admin }, id) => admin.delete(pathOf(id))),
  command('revert', 1, [localId, fc.nat(3)], ({ admin }, id, revision) =>
    admin.post(`${pathOf(id)}/revert`, { revision }),
  ),
  command(
    'annotate',
    6,
    [localId, format, body, fc.constantFrom(undefined, 'k'), fc.nat(4)],
    async (world, id, format, body, key, who) => {
      const contributor = who === 0 ? await world.as('contributor') : undefined;
      if (contributor) world.agents.push(`/v1/agents/${contributor.agent}`);
      const answer = await (contributor ?? world.admin).post(`${pathOf(id)}/annotations`, {
        format,
        body,
        key,
        hold: true,
      });
      if (answer.status < 300) world.annotations.push(`${pathOf(id)}/annotations/${answer.body.id}`);
      return answer;
    },
  ),
  command('revise', 2, [index, body], (world, n, body) =>
    world.admin.put(pick(world.annotations, n), { body, hold: true }),
  ),
  command('retract', 1, [index], (world, n) => world.admin.delete(pick(world.annotations, n))),
  command('redact', 3, [fc.constantFrom('annotations', 'originals', 'agents'), index], (world, kind, n) =>
    world.admin.post(`${pick(world[kind], n)}/redact`, grounds),
  ),
  command('record', 1, [localId], ({ admin }, id) =>
    admin.post(`${pathOf(id)}/premis/events`, { type: 'fix', dateTime: '2020-01-01', outcome: 'success' }),
  ),
  command('register', 3, [format, schema], ({ admin }, name, schema) => admin.post('/v1/formats', { name, schema })),
  command('switch', 2, [format, fc.constantFrom(1, 2), fc.boolean()], ({ admin }, name, version, active) =>
    admin.patch(`/v1/formats/${name}/versions/${version}`, { active }),
  ),
  command(
    'import',
    2,
    [fc.array(fc.tuple(localId, word, word), { minLength: 1, maxLength: 3 })],
    async (world, rows) => {
      const answer = await world.admin.post('/v1/imports?institution=MNK&as=row', `id,title,text\n${rows.join('\n')}`);
      if (answer.status < 300)
        world.originals.push(`/v1/originals/${(await world.importEnded(answer.body.id)).original.sha256}`);
      return answer;
    },
  ),
  command('name', 4, [localId, fc.constantFrom('concept', 'person'), words], async ({ admin }, id, kind, names) => {
    await ok(admin.put('/v1/vocabularies/terms', {}));
    return admin.put(`/v1/vocabularies/terms/entities/${encodeURIComponent(id)}`, {
      description: { class: kind, names },
    });
  }),
  command('merge', 2, [localId, localId], ({ admin }, id, into) =>
    admin.post(`/v1/entities/${entityOf(id)}/merge`, { into: entityOf(into) }),
  ),
  command('retire', 1, [localId, fc.constantFrom('deprecate', 'restore')], ({ admin }, id, verb) =>
    admin.post(`/v1/entities/${entityOf(id)}/${verb}`, {}),
  ),
  command('relate', 2, [localId, fc.constantFrom('broader', 'related'), localId], ({ admin }, id, type, target) =>
    admin.put(`/v1/entities/${entityOf(id)}/links/${type}/${entityOf(target)}`, {}),
  ),
  command('link', 2, [localId, fc.constantFrom('partOf', 'sameAs'), localId], ({ admin }, id, type, target) =>
    admin.put(`${pathOf(id)}/links/${type}/${objectIdOf('MNK', target)}`, {}),
  ),
  command('match', 4, [localId, word, localId], ({ admin }, id, text, entity) =>
    admin.post(`${pathOf(id)}/matches`, { field: 'creator', text, entity: entityOf(entity) }),
  ),
  command('review', 2, [index, fc.constantFrom('accept', 'reject')], (world, n, decision) => {
    const item = pick(world.annotations, n).replace('objects', 'review').replace('/annotations', '');
    return world.admin.post(item, { decision, ...grounds });
  }),
  // These vary which events a projection meets together, and how far ahead of it the objects are.
  command(
    'hold',
    4,
    [fc.constantFrom(...PROJECTIONS.map(({ name }) => name)), fc.constantFrom('pause', 'resume')],
    ({ admin }, name, verb) => admin.post(`/v1/projections/${name}/${verb}`),
  ),
  command(
    'replay',
    1,
    [fc.constantFrom(...PROJECTIONS.map(({ name }) => name)), fc.option(format, { nil: undefined })],
    ({ admin }, name, format) => admin.post(`/v1/projections/${name}/replay`, { format }),
  ),
);

async function expectLiveToEqualReplayed(vault: TestVault) {
  for (const { name } of PROJECTIONS) await ok(vault.admin.post(`/v1/projections/${name}/resume`));
  await vault.settled();
  // A view may differ only while it says that it awaits the replay of a format.
  for (const { name, staleFormats } of await vault.projections()) {
    for (const format of staleFormats) await ok(vault.admin.post(`/v1/projections/${name}/replay`, { format }));
  }
  const live = await contentsOf(vault);
  expect(await vault.projections()).toMatchObject(PROJECTIONS.map(({ name }) => ({ name, state: 'live', parked: 0 })));

  await vault.replay();
  expect(await vault.projections()).toMatchObject(PROJECTIONS.map(() => ({ state: 'live' })));
  expect(await contentsOf(vault)).toEqual(live);
}

const { HVAULT_TEST_SEED: seed = 1, HVAULT_TEST_ROUNDS: rounds = 12 } = process.env;

it(
  'gives every projection the same rows live and replayed, whatever the commands',
  { timeout: Number(rounds) * 60_000 },
  async () => {
    const property = fc.asyncProperty(fc.array(anyCommand, { maxLength: 80, size: 'max' }), async (commands) => {
      const cleanUps: (() => Promise<unknown>)[] = [];
      try {
        const vault = await openVault({}, (step) => cleanUps.unshift(step));
        const world = { ...vault, annotations: [], originals: [], agents: [] };
        for (const { run } of commands) expect((await run(world))?.status).toBeLessThan(500);
        await expectLiveToEqualReplayed(vault);
      } finally {
        for (const step of cleanUps) await step();
      }
    });
    await fc.assert(property, { seed: Number(seed), numRuns: Number(rounds) });
  },
);
