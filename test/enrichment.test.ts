import { text as textOf } from 'node:stream/consumers';
import { afterEach, describe, expect, it } from 'vitest';
import { entityIdOf, SYSTEM_AGENT } from '#libs/vault';
import { hvault } from '#test/cli';
import { metricsOf, ok, pluck, pointersOf } from '#test/http';
import { proposalsIn } from '#test/proposals';
import { startService } from '#test/services';
import { note, NOTE_SCHEMA, sharedVault, until } from '#test/vault';

const vault = sharedVault(async ({ admin, addFormat }) => {
  await addFormat('note', NOTE_SCHEMA);
  await ok(admin.put('/v1/vocabularies/people', {}));
});
const { caughtUp, statusOf, queue, decide, person } = proposalsIn(vault);

const CREATORS = { fields: ['creator'], vocabularies: ['people'] };
const defined: string[] = [];
async function define(name: string, changes: object = {}) {
  const path = `/v1/enrichments/${name}`;
  await ok(vault.admin.put(path, { ...CREATORS, ...changes }));
  defined.push(path);
  return path;
}
afterEach(async () => {
  for (const path of defined.splice(0)) await vault.admin.delete(path);
  await caughtUp();
});

const pendingOn = (object: string) => queue(`object=${object.split('/').at(-1)}`);
const entitiesOn = async (object: string) => (await pendingOn(object)).map(({ match }) => match.entity);

describe('a definition', () => {
  it('costs no table before there is one', async () => {
    await caughtUp();
    expect(await vault.sql(`select from pg_namespace where nspname = 'hv_proposers'`)).toEqual([]);
  });

  it('is refused with every fault', async () => {
    const answer = await vault.admin.put('/v1/enrichments/bad', {
      institution: 'NONE',
      fields: ['creater', 'note.text', 'note.donor', 'nothing.here'],
      vocabularies: ['people', 'peoples'],
      classes: ['painter'],
      minScore: 80,
    });
    expect([answer.status, pointersOf(answer)]).toEqual([
      422,
      ['/classes/0', '/fields/0', '/fields/2', '/fields/3', '/institution', '/minScore', '/vocabularies/1'],
    ]);
    expect(answer.text).toContain('\\"creator\\" may be meant');
    const shapeless = await vault.admin.put('/v1/enrichments/bad', { fields: [7], vocabularies: [] });
    expect(pointersOf(shapeless)).toEqual(['/fields/0', '/vocabularies']);
    expect((await vault.admin.get('/v1/enrichments/bad')).status).toBe(404);
  });

  it("is a curator's for their own institution, and an admin's for all", async () => {
    const [own, foreign] = [await vault.as('curator', 'MNK'), await vault.as('curator', 'TATE')];
    const integrator = await vault.as('integrator', 'MNK');
    const [all, path] = [await define('all'), '/v1/enrichments/own'];
    defined.push(path);
    const first = await own.put(path, CREATORS);
    const again = await own.put(path, { ...CREATORS, institution: 'mnk', vocabularies: ['PEOPLE'] });
    expect([first.status, again.status, again.body.changed]).toEqual([201, 200, false]);
    expect(await ok(integrator.get(path))).toMatchObject({ institution: 'MNK', minScore: 0.6 });
    expect(pluck((await ok(foreign.get('/v1/enrichments'))).items, 'name')).toEqual(['all']);

    const refused = await Promise.all([
      foreign.put(path, { ...CREATORS, institution: 'MNK' }),
      foreign.get(path),
      foreign.post(`${path}/runs`),
      foreign.delete(path),
      integrator.put(path, CREATORS),
      own.post(`${all}/runs`),
      own.delete(all),
      foreign.put(path, CREATORS),
      own.put(all, CREATORS),
      vault.anyone.get(all),
    ]);
    expect(pluck(refused, 'status')).toEqual([403, 403, 403, 403, 403, 403, 403, 409, 409, 401]);
  });
});

describe('an enrichment', () => {
  it('goes over the objects of its institution, and then follows imports, edits and annotations', async () => {
    const matejko = await person('people', 'matejko', 'Matejko, Jan', { dating: '1838-1893' });
    const before = await vault.put('before', { creator: 'Jan Matejko (1838-1893)' });
    await vault.put('foreign', { creator: 'Matejko, Jan' }, 'TATE');
    await vault.put('linked', { creator: { value: 'Matejko, Jan', iri: 'https://people.example/1' } });
    const path = await define('follows', { institution: 'MNK', fields: ['creator', 'note.text'] });
    const [item] = await queue('definition=follows');
    expect(item).toMatchObject({ object: { localId: 'before' }, match: { field: 'creator', entity: matejko } });
    expect([(item?.score ?? 0) >= 0.9, item?.reason]).toEqual([true, expect.stringMatching(/\w+ \w+/)]);

    await vault.import('id,creator\nimported,Jan Matejko\n', 'institution=MNK');
    const noted = await vault.put('noted');
    await ok(vault.admin.post(`${noted}/annotations`, note('Jan Matejko')));
    await ok((await vault.as('contributor')).post(`${before}/annotations`, note('Matejko, Jan')));
    const objects = (await queue('definition=follows')).map(({ object }) => object.localId);
    expect(objects.sort()).toEqual(['before', 'imported', 'noted']);
    expect(await statusOf(path)).toMatchObject({
      state: 'live',
      lag: 0,
      passes: 1,
      proposed: 3,
      accepted: 0,
      lapsed: 0,
    });

    const proposed = (await vault.events()).filter(({ type }) => type === 'MatchProposed');
    expect(new Set(pluck(proposed, 'agent'))).toEqual(new Set([SYSTEM_AGENT]));
  });

  it('lets a proposal lapse when its text, its term, its object or its definition has gone', async () => {
    await person('people', 'boznanska', 'Boznańska, Olga');
    const stryjenska = await person('people', 'stryjenska', 'Stryjeńska, Zofia');
    const edited = await vault.put('edited', { creator: 'Olga Boznanska' });
    const withdrawn = await vault.put('withdrawn', { creator: 'Olga Boznanska' });
    const left = await vault.put('left', { creator: 'Olga Boznanska' });
    const deprecated = await vault.put('deprecated', { creator: 'Zofia Stryjeńska' });
    const path = await define('lapses');
    const counts = async () => {
      const counted = [];
      for (const object of [edited, deprecated, left]) counted.push((await pendingOn(object)).length);
      return counted;
    };
    expect(await counts()).toEqual([1, 1, 1]);

    await vault.put('edited', { creator: 'Somebody Else' });
    await ok(vault.admin.delete(withdrawn));
    await ok(vault.admin.post(`/v1/entities/${stryjenska}/deprecate`, {}));
    expect(await counts()).toEqual([0, 0, 1]);
    expect((await statusOf(path)).lapsed).toBe(3);

    await ok(vault.admin.delete(path));
    expect((await vault.admin.get(`${path}?wait=true`)).status).toBe(404);
    expect(await counts()).toEqual([0, 0, 0]);
  });

  it("proposes what another's proposal stood in the way of, once that has lapsed", async () => {
    await person('people', 'wyspianski', 'Wyspiański, Stanisław');
    const object = await vault.put('twice', { creator: 'Stanisław Wyspiański' });
    const first = await define('first');
    await caughtUp();
    await define('second');
    expect(pluck(await pendingOn(object), 'definition')).toEqual(['first']);
    await ok(vault.admin.delete(first));
    await caughtUp();
    expect(pluck(await pendingOn(object), 'definition')).toEqual(['second']);
  });

  it('proposes namesakes side by side, until one is accepted', async () => {
    const namesakes = [await person('people', 'a', 'Kowalski, Adam'), await person('people', 'b', 'Kowalski, Adam')];
    const object = await vault.put('namesakes', { creator: 'Adam Kowalski' });
    await define('ties');
    expect(new Set(await entitiesOn(object))).toEqual(new Set(namesakes));
    for (const item of (await pendingOn(object)).slice(0, 1)) await decide(item, 'accept');
    expect(await pendingOn(object)).toEqual([]);
  });

  it('never proposes again what was rejected, not even as the survivor of a merger', async () => {
    const first = await person('people', 'malczewski', 'Malczewski, Jacek');
    const [rejecting, other] = [
      await vault.put('rejecting', { creator: 'Jacek Malczewski' }),
      await vault.put('undecided', { creator: 'Jacek Malczewski' }),
    ];
    const path = await define('rejections');
    for (const item of await pendingOn(rejecting)) await decide(item, 'reject');
    expect((await vault.admin.post(`${path}/runs`)).status).toBe(202);
    expect([await entitiesOn(rejecting), await entitiesOn(other)]).toEqual([[], [first]]);

    const survivor = await person('people', 'malczewski-2', 'Malczewski, J.');
    await ok(vault.admin.post(`/v1/entities/${first}/merge`, { into: survivor }));
    expect([await entitiesOn(rejecting), await entitiesOn(other)]).toEqual([[], [survivor]]);
  });

  it('goes over the objects once more when its vocabulary has gained terms, and not for each', async () => {
    const object = await vault.put('early', { creator: 'Józef Mehoffer' });
    const path = await define('gains');
    await ok(vault.admin.put('/v1/vocabularies/others', {}));
    await caughtUp();
    await person('others', 'mehoffer', 'Mehoffer, Józef');
    expect([await entitiesOn(object), (await statusOf(path)).passes]).toEqual([[], 1]);

    await vault.import(
      'id,name\nww,Wojciech Weiss\njf,Julian Fałat\njm,Józef Mehoffer\n',
      'scheme=people&class=person',
    );
    const mehoffer = entityIdOf('people', 'jm');
    expect([await entitiesOn(object), (await statusOf(path)).passes]).toEqual([[mehoffer], 2]);
  });

  it('writes nothing twice when its tables are dropped, or beside a second process', async () => {
    await person('people', 'chelmonski', 'Chełmoński, Józef');
    const other = await vault.another({ role: 'api' });
    const object = await vault.put('once', { creator: 'Józef Chełmoński' });
    const path = await define('idempotent');
    await caughtUp();
    const count = await vault.eventCount();
    await vault.sql('drop schema hv_proposers cascade');
    expect((await ok(other.admin.get(`${path}?wait=true`))).status).toMatchObject({ state: 'live', proposed: 0 });
    expect([await vault.eventCount(), (await pendingOn(object)).length]).toEqual([count, 1]);
    await other.stop();
  });
});

it('accepts at once the exact term of a tied field, and leaves anything less to review', async () => {
  await ok(vault.admin.put('/v1/vocabularies/makers', {}));
  const maker = await person('makers', 'm1', 'Siemiradzki, Henryk');
  await vault.addFormat('credit', { type: 'object', properties: { by: { type: 'string', 'x-vocabulary': 'makers' } } });
  const [exact, loose] = [await vault.put('exact'), await vault.put('loose')];
  await ok(vault.admin.post(`${exact}/annotations`, { format: 'credit', body: { by: 'm1' } }));
  await ok(vault.admin.post(`${loose}/annotations`, { format: 'credit', body: { by: 'H. Siemiradzki' }, hold: true }));

  const path = '/v1/enrichments/x-vocabulary:makers';
  const { visits, ...counts } = await statusOf(path);
  expect(counts).toMatchObject({ proposed: 2, accepted: 1 });
  // Its own acceptance does not bring the object back.
  expect([visits, (await statusOf(path)).visits]).toEqual([2, 2]);
  expect([await entitiesOn(exact), await entitiesOn(loose)]).toEqual([[], [maker]]);
  const accepted = await queue(`status=accepted&object=${exact.split('/').at(-1)}`);
  expect(pluck(accepted, 'match')).toMatchObject([{ field: 'credit.by', text: 'm1', entity: maker }]);
  expect((await vault.admin.delete(path)).body.code).toBe('wrong-state');

  await ok(vault.admin.patch('/v1/vocabularies/makers', { active: false }));
  expect(await entitiesOn(loose)).toEqual([]);
});

it('proposes and accepts more for one object than an append holds', async () => {
  const terms = Array.from({ length: 120 }, (_, n) => `k${n}`);
  await vault.import(`id,name\n${terms.map((id) => `${id},Motif ${id}`).join('\n')}`, 'scheme=motifs&class=concept');
  const list = { type: 'array', items: { type: 'string', 'x-vocabulary': 'motifs' } };
  await vault.addFormat('indexing', { type: 'object', properties: { terms: list } });
  await ok(vault.admin.post(`${await vault.put('indexed')}/annotations`, { format: 'indexing', body: { terms } }));
  expect(await statusOf('/v1/enrichments/x-vocabulary:motifs')).toMatchObject({
    proposed: 120,
    accepted: 120,
    lapsed: 0,
  });
});

it('waits for a service that is away, without holding up others or skipping objects, across a restart', async () => {
  let mood: 'failing' | 'silent' | 'well' = 'failing';
  let isHanging = false;
  let asked: string[] = [];
  const { url } = await startService((request, response) => {
    if (mood === 'silent') isHanging = true;
    if (mood === 'failing') response.writeHead(503).end();
    if (mood !== 'well') return;
    void textOf(request).then((body) => {
      const queries = Object.entries<{ query: string }>(JSON.parse(new URLSearchParams(body).get('queries') ?? '{}'));
      asked = [...asked, ...queries.map(([, { query }]) => query)];
      const results = queries.map(([key, { query }]) => [key, { result: [{ id: '1', name: query }] }]);
      response.end(JSON.stringify({ identifierSpace: 'https://places.example/', ...Object.fromEntries(results) }));
    });
  });
  await ok(vault.admin.put('/v1/vocabularies/places', { service: { kind: 'reconciliation', url } }));
  await person('people', 'gierymski', 'Gierymski, Aleksander');
  const rows = Array.from({ length: 120 }, (_, n) => `placed-${n},Sandomierz\n`);
  await vault.import(`id,place\n${rows.join('')}`, 'institution=TATE');
  const path = await define('outside', { fields: ['place'], vocabularies: ['places'] });

  const waited = await vault.admin.get(`${path}?wait=true`);
  expect([waited.status, waited.body.detail]).toEqual([503, expect.stringContaining('"places"')]);
  expect((await ok(vault.admin.get(path))).status).toMatchObject({
    state: 'failed',
    lastFailure: { message: expect.stringContaining('503'), retryAt: expect.any(String) },
  });
  expect((await metricsOf(vault.anyone)).hvault_definitions_failed).toBe(1);

  mood = 'silent';
  await until(() => isHanging);
  await vault.put('beside', { creator: 'Aleksander Gierymski' });
  await statusOf(await define('beside'));
  const { items } = await ok(vault.admin.get('/v1/review?definition=beside'));
  expect(pluck(items, 'object')).toContainEqual(expect.objectContaining({ localId: 'beside' }));

  await vault.restart({}, async () => (mood = 'well'));
  await until(async () => (await ok(vault.admin.get(path))).status.state === 'live');
  const { proposed, passes, lastFailure } = await statusOf(path);
  expect([proposed, passes, lastFailure.retryAt, asked]).toEqual([120, 1, undefined, ['Sandomierz']]);
});

it('is added, run and removed from the command line, which opens the vault itself', async () => {
  await person('people', 'pankiewicz', 'Pankiewicz, Józef');
  await vault.put('cli-1', { contributor: 'Józef Pankiewicz', title: 'Łabędzie' });
  await vault.put('cli-2', { contributor: 'Józef Pankiewicz', title: 'Labedzie' }, 'TATE');
  const env = { HVAULT_DATA: vault.dataFolder, HVAULT_DATABASE_URL: vault.databaseUrl };
  const run = (line: string) => hvault(line.split(' '), { env });

  await vault.restart({}, async () => {
    const added = await run('enrichments add cli --field contributor --vocabulary people --class person');
    expect(added).toMatchObject({ code: 0, stdout: 'cli: 2 matches proposed.\n' });
  });
  const [listed, again, linked, wrong] = await Promise.all([
    run('enrichments list'),
    run('enrichments run cli --json'),
    run('aggregations add cli --field title --link sameAs'),
    run('aggregations add bad --field title --link broader'),
  ]);
  expect(listed.stdout).toMatch(/^cli +all +contributor +people/m);
  expect(JSON.parse(again.stdout).status).toMatchObject({ state: 'live', proposed: 0 });
  expect(linked.stdout).toBe('cli: 1 link proposed.\n');
  expect(wrong).toMatchObject({ code: 1, stderr: expect.stringContaining('/linkType must be one of') });

  expect((await run('enrichments remove cli')).code).toBe(0);
  expect(pluck((await ok(vault.admin.get('/v1/review?definition=cli'))).items, 'kind')).toEqual(['link']);
});
