import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { backUp, emptyPlace, filesIn } from '#test/backup';
import { type Client, ok, pluck, pointersOf } from '#test/http';
import { idOf, reviewVault, TERM } from '#test/review';
import { note } from '#test/vault';
import { contentsOf } from '#test/views';

const { vault, people, contribute, decide, proposeOn, queue } = reviewVault();
const reject = (path: string, id: string) => ok(decide(path, id, { decision: 'reject', reason: 'Insiderreason' }));
const edit = (path: string, id: string, text: string) =>
  ok(people.author.put(`${path}/annotations/${id}`, { body: { text } }));

/** All that a client can read about an object, its every past state included, as one text. */
async function textOf(path: string, client: Client = vault.anyone) {
  const iri = `/id/object/${idOf(path)}`;
  const { revision } = await ok(client.get(path));
  const [{ position }] = (await ok(client.get(`${path}/history`))).items;
  const past = Array.from({ length: revision }, (_, index) => index + 1).flatMap((at) => [
    `${path}?revision=${at}`,
    `${path}/diff?from=1&to=${at}`,
    `${iri}/memento/${at}?format=ttl`,
  ]);
  const own = ['', '/history', '/rdf', '/premis'].map((view) => path + view);
  const routes = [...own, ...past, iri, `/annotations/${idOf(path)}/`, `/v1/events?limit=1000&cursor=${position}`];
  const answers = await Promise.all(routes.map((route) => client.get(route)));
  expect(routes.filter((_, index) => answers[index]?.status !== 200)).toEqual([]);
  return pluck(answers, 'text').join('\n');
}

/** What the public is told by the feed after a write, one event to a page, which must be what the history tells. */
async function toldAfter(path: string, { revision, position }: { revision: number; position: string }) {
  const told = [];
  for (let page: { items: { type: string; data: object }[]; next: string } = { items: [], next: position }; ;) {
    page = await ok(vault.anyone.get(`/v1/events?limit=1&cursor=${page.next}`));
    if (page.items.length === 0) break;
    told.push(...page.items);
  }
  const { items } = await ok(vault.anyone.get(`${path}/history`));
  expect(told).toEqual(items.filter((event: { revision: number }) => event.revision > revision));
  return told.map(({ type, data }) => [type, data]);
}

describe('a contribution', () => {
  it('is public only in the versions that are approved and have not been rejected since', async () => {
    const path = await vault.put('versions', { title: 'Open' });
    const shown = async () => {
      const inViews = await Promise.all(
        ['wordone', 'wordtwo', 'wordthree'].map(async (word) => ((await vault.search(`q=${word}`)).total ? word : '')),
      );
      return [...new Set(`${await textOf(path)} ${inViews.join()}`.match(/word(one|two|three)|Insiderreason/g))];
    };
    const { id } = await contribute(path, 'wordone');
    expect(await shown()).toEqual([]);
    await ok(decide(path, id, { reason: 'Insiderreason' }));
    expect(await shown()).toEqual(['wordone']);
    await reject(path, id);
    await edit(path, id, 'wordtwo');
    expect(await shown()).toEqual([]);

    await ok(decide(path, id, { revision: (await edit(path, id, 'wordthree')).revision }));
    expect(await shown()).toEqual(['wordthree']);
    expect(await textOf(path, people.author)).toMatch(/wordone[^]*Insiderreason[^]*wordtwo/);
  });

  it('reaches the public by its approval, without its private fields or the reason', async () => {
    const path = await vault.put('approved');
    const posted = await ok(
      people.author.post(`${path}/annotations`, note('', { body: { text: 'Seen', donor: 'X' } })),
    );
    await reject(path, posted.id);
    await ok(decide(path, posted.id, { reason: 'Insiderreason' }));
    expect(await toldAfter(path, posted)).toEqual([
      ['AnnotationApproved', { annotation: posted.id, format: 'note', body: { text: 'Seen' } }],
    ]);
    const { text } = await vault.anyone.get(`/id/object/${idOf(path)}/timemap`);
    expect(text.match(/(?<=memento\/)\d+/g)).toEqual(['1', '4']);
  });

  it.each<[string, (path: string, id: string) => Promise<unknown>]>([
    ['AnnotationRevised', (path, id) => edit(path, id, 'Later')],
    ['AnnotationRetracted', (path, id) => ok(people.author.delete(`${path}/annotations/${id}`))],
    ['AnnotationRejected', reject],
    [
      'AnnotationRedacted',
      async (path, id) => {
        await ok(vault.admin.post(`${path}/annotations/${id}/redact`, { reason: 'Insiderreason' }));
      },
    ],
  ])('is said to have gone by %s, if it was approved', async (type, takeAway) => {
    const path = await vault.put(type);
    const [pending, approved] = [await contribute(path, 'Never seen'), await contribute(path, 'Seen')];
    await ok(decide(path, approved.id));
    await takeAway(path, pending.id);
    await takeAway(path, approved.id);
    expect(await toldAfter(path, pending)).toEqual([[type, { annotation: approved.id, format: 'note' }]]);
  });

  it('is said to be redacted though an edit had already hidden it', async () => {
    const path = await vault.put('edited-then-redacted');
    const { id } = await contribute(path, 'Seen');
    await ok(decide(path, id));
    const edited = await edit(path, id, 'Later');
    await ok(vault.admin.post(`${path}/annotations/${id}/redact`, { reason: 'Asked' }));
    expect(await toldAfter(path, edited)).toEqual([['AnnotationRedacted', { annotation: id, format: 'note' }]]);
  });
});

describe('a match', () => {
  const creator = { field: 'creator', text: 'J. Matejko' };

  it('is laid over the text while it is accepted, and leaves the public past when it is taken back', async () => {
    const path = await vault.put('matched', { creator: [' J. Matejko', 'Unknown'] });
    const [id = ''] = await proposeOn(path, [{ match: creator }]);
    const start = (await ok(vault.admin.get(`${path}/history`))).items.at(-1);
    expect(await textOf(path)).not.toContain(TERM.iri);

    const { revision } = await ok(decide(path, id, { reason: 'Insiderreason' }));
    const { core, matches } = await ok(vault.anyone.get(path));
    expect(core.creator).toEqual([{ value: ' J. Matejko', iri: TERM.iri }, { value: 'Unknown' }]);
    expect(matches).toEqual([{ id, ...creator, vocabulary: TERM.scheme, iri: TERM.iri, label: TERM.label }]);
    expect((await ok(vault.anyone.get(`${path}?revision=${revision - 1}`))).matches).toEqual([]);
    expect((await ok(vault.anyone.get(`${path}?revision=${revision}`))).matches).toEqual(matches);
    expect(await toldAfter(path, start)).toEqual([
      ['ProposalAccepted', { proposal: id, match: { ...creator, ...TERM } }],
    ]);

    expect((await people.curator.delete(`${path}/matches/${id}`)).status).toBe(400);
    await ok(people.curator.delete(`${path}/matches/${id}?reason=Insiderreason`));
    expect(await textOf(path)).not.toMatch(/terms\.example|Insiderreason/);
    expect(await toldAfter(path, start)).toEqual([['ProposalRejected', { proposal: id }]]);
    expect((await ok(people.curator.get(`${path}?revision=${revision}`))).matches).toEqual(matches);
  });

  it('does not become part of the description when that is sent back', async () => {
    const path = await vault.put('sent-back', { creator: 'J. Matejko' });
    const [id = ''] = await proposeOn(path, [{ match: creator }]);
    await ok(decide(path, id));
    const { core } = await ok(vault.anyone.get(path));
    const send = (sent: object) => ok(people.integrator.put('/v1/institutions/MNK/objects/sent-back', { core: sent }));

    expect(await send(core)).toMatchObject({ changed: false });
    expect(await send({ ...core, title: 'New' })).toMatchObject({ changed: true });
    await reject(path, id);
    expect((await ok(vault.anyone.get(path))).core).toEqual({
      title: [{ value: 'New' }],
      creator: [{ value: 'J. Matejko' }],
    });
  });

  it("goes from view with the annotation's text that it quotes", async () => {
    const path = await vault.put('quoted');
    const annotation = (await ok(people.curator.post(`${path}/annotations`, note('Quotedtext')))).id;
    const [id = ''] = await proposeOn(path, [{ match: { annotation, field: 'note.text', text: 'Quotedtext' } }]);
    await ok(decide(path, id));
    expect((await ok(vault.anyone.get(path))).matches).toMatchObject([{ field: 'note.text', text: 'Quotedtext' }]);
    await ok(people.curator.delete(`${path}/annotations/${annotation}`));
    expect(await textOf(path)).not.toMatch(/Quotedtext|terms\.example/);
  });

  it('is made by hand, for a public text and a term that is in use', async () => {
    const path = await vault.put('by-hand', { creator: 'J. Matejko' });
    await ok(people.curator.post(`${path}/annotations`, note('', { body: { text: 'Gift', donor: 'A. Donor' } })));
    await ok(vault.admin.put('/v1/vocabularies/people', {}));
    const person = async (localId: string, names: string) => {
      const description = { class: 'person', names };
      return (await ok(vault.admin.put(`/v1/vocabularies/people/entities/${localId}`, { description }))).id;
    };
    const [entity, double, unused] = [
      await person('1', 'Jan Matejko'),
      await person('2', 'JM'),
      await person('3', 'X'),
    ];
    await ok(vault.admin.post(`/v1/entities/${double}/merge`, { into: entity }));
    await ok(vault.admin.post(`/v1/entities/${unused}/deprecate`, {}));
    const match = (body: object, client = people.curator) => client.post(`${path}/matches`, { ...creator, ...body });

    expect((await match({ entity }, people.integrator)).status).toBe(403);
    expect((await match({ entity }, people.foreignCurator)).status).toBe(403);
    const refused = [
      [{ entity, field: 'note.donor', text: 'A. Donor' }, ['/text']],
      [{ entity, field: 'title' }, ['/text']],
      [{ entity: randomUUID() }, ['/entity']],
      [{ entity: unused }, ['/entity']],
      [{ entity, label: 'Other' }, ['/label']],
      [{ vocabulary: 'people', iri: TERM.iri, label: 'Other' }, ['/vocabulary']],
      [{}, ['/iri', '/label', '/vocabulary']],
    ] as const;
    for (const [body, pointers] of refused) expect([body, pointersOf(await match(body))]).toEqual([body, pointers]);

    const [made, again] = [await match({ entity: double }), await match({ entity })];
    expect([made.status, again.status, again.body.id]).toEqual([201, 200, made.body.id]);
    expect(await ok(vault.anyone.get(path))).toMatchObject({
      core: { creator: [{ value: 'J. Matejko', iri: expect.stringContaining(`/id/entity/${entity}`) }] },
      matches: [{ id: made.body.id, entity, label: 'Jan Matejko', vocabulary: 'people' }],
    });
    await reject(path, made.body.id);
    expect((await match({ entity })).body).toMatchObject({ id: made.body.id, changed: true });
  });

  it('is made by hand to a term of an outside vocabulary', async () => {
    const path = await vault.put('outside', { creator: 'J. Matejko' });
    await ok(
      vault.admin.put('/v1/vocabularies/Outside', { service: { kind: 'sparql', url: `${vault.url()}/sparql` } }),
    );
    const term = { ...creator, vocabulary: 'outside', iri: TERM.iri, label: TERM.label };
    expect(pointersOf(await people.curator.post(`${path}/matches`, { ...term, iri: 'no IRI' }))).toEqual(['/iri']);
    const { id } = await ok(people.curator.post(`${path}/matches`, term));
    expect((await ok(vault.anyone.get(path))).matches).toEqual([{ ...term, id, vocabulary: 'Outside' }]);
  });
});

it('does not answer from a view that has yet to see that an acceptance was reversed', async () => {
  const path = await vault.put('reversed', { creator: 'J. Matejko' });
  const [match = ''] = await proposeOn(path, [{ match: { field: 'creator', text: 'J. Matejko' } }]);
  const impatient = await vault.another({ role: 'api', patienceMs: 0 });
  const search = async () => (await impatient.anyone.get('/v1/search')).status;
  for (const id of [(await contribute(path, 'Reversed')).id, match]) {
    await ok(decide(path, id));
    await vault.search();
    await ok(vault.admin.post('/v1/projections/search/pause'));
    expect(await search()).toBe(200);
    await reject(path, id);
    expect(await search()).toBe(503);
    await ok(vault.admin.post('/v1/projections/search/resume'));
  }
  await impatient.stop();
});

it('erases the matches that quote a redacted annotation: from reads, views and backups', async () => {
  const path = await vault.put('erased', { creator: 'Stays' });
  const { id: annotation } = await contribute(path, 'Erasedname');
  await ok(decide(path, annotation));
  const quoting = { match: { annotation, field: 'note.text', text: 'Erasedname' }, definition: 'names' };
  const [accepted = '', , other] = await proposeOn(path, [
    quoting,
    quoting,
    { match: { field: 'creator', text: 'Stays' } },
  ]);
  await ok(decide(path, accepted));
  await edit(path, annotation, 'Erasedname again');
  expect(JSON.stringify((await contentsOf(vault))['review.item'])).toContain('erasedname');

  await ok(vault.admin.post(`${path}/annotations/${annotation}/redact`, { reason: 'Asked' }));
  expect(await textOf(path, vault.admin)).not.toContain('Erasedname');
  expect(pluck((await queue(`object=${idOf(path)}&status=all`)).items, 'id')).toEqual([other]);
  const ofInsiders = async () =>
    Object.entries(await contentsOf(vault)).filter(([table]) => /^(review|premis|vault)\./.test(table));
  const live = Object.fromEntries(await ofInsiders());
  expect(JSON.stringify(live)).not.toMatch(/erasedname/i);
  for (const name of ['review', 'premis', 'vault']) await ok(vault.admin.post(`/v1/projections/${name}/replay`));
  expect(Object.fromEntries(await ofInsiders())).toEqual(live);

  const { bag } = await backUp(vault);
  expect([...(await filesIn(bag)).values()].join()).toMatch(/^(?![^]*Erasedname)[^]*MatchProposed/);
  const place = await emptyPlace();
  expect(await place.run('restore', bag)).toMatchObject({ code: 0 });
  const { admin } = await place.serve(vault.admin.key);
  expect(await ok(admin.post('/v1/verify', {}))).toMatchObject({ ok: true });
  expect(pluck((await ok(admin.get(`/v1/review?object=${idOf(path)}&status=all`))).items, 'id')).toEqual([other]);
});
