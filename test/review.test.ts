import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { hvault } from '#test/cli';
import { times } from '#test/events';
import { ok, pluck, pointersOf } from '#test/http';
import { idOf, reviewVault } from '#test/review';
import { note } from '#test/vault';
import { contentsOf } from '#test/views';

const { vault, people, contribute, decide, proposeOn, queue } = reviewVault();

describe('the queue', () => {
  it('holds contributions, matches and links, with what is needed to judge each', async () => {
    const path = await vault.put('judged', { title: 'Stańczyk', creator: 'J. Matejko' });
    const other = await vault.put('its-study', { title: 'A study' }, 'TATE');
    await ok(vault.admin.post(`${path}/annotations`, note('needs no review')));
    const { id } = await contribute(path, 'Żółty kaftan');
    const outsider = await vault.as('integrator', 'TATE');
    await ok(outsider.post(`${path}/annotations`, note('from outside')));
    await proposeOn(path, [
      { match: { field: 'creator', text: 'J. Matejko' }, score: 0.7, definition: 'painters' },
      { link: { type: 'sameAs', target: idOf(other) }, score: 0.95, definition: 'twins' },
    ]);

    const found = (filter = '') => queue(`object=${idOf(path)}&${filter}`);
    const { items, counts, total } = await found();
    expect([total, counts]).toEqual([4, { annotation: 2, match: 1, link: 1 }]);
    expect(items).toMatchObject([
      {
        id,
        status: 'pending',
        object: { institution: 'MNK', localId: 'judged', title: 'Stańczyk' },
        annotation: { format: 'note', agent: people.author.agent, body: { text: 'Żółty kaftan' } },
      },
      { annotation: { agent: outsider.agent } },
      { kind: 'match', score: 0.7, reason: 'They look alike', match: { text: 'J. Matejko', label: 'The term' } },
      { kind: 'link', link: { type: 'sameAs', target: { institution: 'TATE', title: 'A study' } } },
    ]);

    const expected = {
      'kind=link': ['link'],
      'definition=painters': ['match'],
      'format=note': ['annotation', 'annotation'],
      'field=creator': ['match'],
      'vocabulary=OUTSIDE': ['match'],
      'minScore=0.7': ['match', 'link'],
      'minScore=0.5&maxScore=0.7': ['match'],
      'q=KAFTAN+zolty': ['annotation'],
      'q=%25': [],
      'institution=mnk&status=accepted': [],
    };
    for (const [filter, kinds] of Object.entries(expected))
      expect([filter, pluck((await found(filter)).items, 'kind')]).toEqual([filter, kinds]);
    expect(await found('kind=link')).toMatchObject({ total: 1, counts });

    const first = await found('limit=3');
    const second = await found(`limit=3&cursor=${first.next}`);
    expect([[...first.items, ...second.items], second.next]).toEqual([items, null]);
    for (const bad of ['minScore=2', 'minScore=high', 'kind=other', 'cursor=x', 'object=1'])
      expect([bad, (await people.curator.get(`/v1/review?${bad}`)).status]).toEqual([bad, 400]);
  });

  it("shows a curator their institution's items, and a contributor their own with the reason", async () => {
    const path = await vault.put('scoped');
    const { id } = await contribute(path, 'mine');
    const stranger = await vault.as('contributor');
    const theirs = await ok(stranger.post(`${path}/annotations`, note('theirs')));
    const idsFor = async (client: typeof vault.admin, filter = '') =>
      pluck((await ok(client.get(`/v1/review?object=${idOf(path)}&${filter}`))).items, 'id');

    for (const reviewer of [people.curator, vault.admin, await vault.as('archivist')])
      expect(await idsFor(reviewer)).toEqual([id, theirs.id]);
    expect([await idsFor(people.foreignCurator), await idsFor(people.integrator)]).toEqual([[], []]);
    expect((await people.foreignCurator.get('/v1/review?institution=MNK')).status).toBe(403);
    expect((await vault.anyone.get('/v1/review')).status).toBe(401);
    const visiting = await ok(people.foreignCurator.post(`${path}/annotations`, note('visiting')));
    expect(await idsFor(people.foreignCurator, 'mine=true')).toEqual([visiting.id]);

    await ok(decide(path, id, { decision: 'reject', reason: 'No source' }));
    const decision = { reason: 'No source', agent: people.curator.agent };
    expect((await ok(people.author.get(`/v1/review?object=${idOf(path)}`))).items).toMatchObject([
      { id, status: 'rejected', decision },
    ]);
    expect((await ok(people.author.get(path))).annotations).toMatchObject([{ id, status: 'rejected', decision }]);
    expect(await idsFor(stranger)).toEqual([theirs.id]);
    expect(await idsFor(people.curator, 'status=rejected')).toEqual([id]);
  });

  it('leaves out what is retracted or withdrawn, and does not describe a target that has gone', async () => {
    const [path, target] = [await vault.put('waiting'), await vault.put('gone', { title: 'Hidden' }, 'TATE')];
    const { id } = await contribute(path, 'taken back');
    const [link = ''] = await proposeOn(path, [{ link: { type: 'related', target: idOf(target) } }]);
    await ok(people.author.delete(`${path}/annotations/${id}`));
    await ok(vault.admin.delete(target));

    const { items } = await queue(`object=${idOf(path)}`);
    expect(pluck(items, 'link')).toEqual([{ type: 'related', target: { id: idOf(target) } }]);
    expect((await vault.admin.get(`/v1/review?object=${idOf(path)}`)).text).toContain('Hidden');
    expect((await decide(path, link)).body).toMatchObject({ status: 409, detail: expect.stringContaining('public') });
    expect((await decide(path, id)).body.code).toBe('retracted');

    await ok(vault.admin.delete(path));
    expect((await queue(`object=${idOf(path)}&status=all`)).total).toBe(0);
    expect((await decide(path, link, { decision: 'reject', reason: 'No' })).status).toBe(410);
    await vault.put('waiting');
    expect(pluck((await queue(`object=${idOf(path)}&status=all`)).items, 'status')).toEqual(['retracted', 'pending']);
  });
});

describe('a decision', () => {
  it('is for a curator of the owning institution or an admin, and a rejection needs a reason', async () => {
    const path = await vault.put('guarded');
    const { id } = await contribute(path, 'a word');
    for (const client of [people.author, people.integrator, people.foreignCurator, await vault.as('archivist')])
      expect((await decide(path, id, {}, client)).status).toBe(403);
    expect(pointersOf(await decide(path, id, { decision: 'reject' }))).toEqual(['/reason']);
    expect((await decide(path, randomUUID())).status).toBe(404);

    expect(await ok(decide(path, id, {}, vault.admin))).toMatchObject({ id, status: 'accepted', changed: true });
    expect(await ok(decide(path, id))).toMatchObject({ changed: false });
    const own = await ok(people.integrator.post(`${path}/annotations`, note('our own')));
    expect((await decide(path, own.id, { decision: 'reject', reason: 'No' })).status).toBe(409);
  });

  it('is not made again by a repeated request, though it has been reversed since', async () => {
    const path = await vault.put('repeated');
    const { id } = await contribute(path, 'a word');
    const accept = () =>
      ok(people.curator.post(`/v1/review/${idOf(path)}/${id}`, { decision: 'accept' }, { 'idempotency-key': 'k' }));
    const first = await accept();
    await ok(decide(path, id, { decision: 'reject', reason: 'On second thoughts' }));
    expect(await accept()).toEqual(first);
    expect((await ok(vault.anyone.get(path))).annotations).toEqual([]);
  });

  it('never approves words that were edited after they were listed', async () => {
    const path = await vault.put('edited');
    const { id } = await contribute(path, 'harmless');
    const filter = { object: idOf(path) };
    const listed = await queue(`object=${idOf(path)}`);
    const { revision } = listed.items[0];
    await ok(people.author.put(`${path}/annotations/${id}`, note('spam', { format: undefined })));
    await contribute(path, 'a latecomer');

    for (const seen of [revision, undefined, 99])
      expect((await decide(path, id, { revision: seen })).body.code).toBe('stale-revision');
    const stale = { 'if-match': `"${revision}"` };
    expect((await people.curator.post(`/v1/review/${idOf(path)}/${id}`, { decision: 'accept' }, stale)).status).toBe(
      412,
    );
    const bulk = async (choice: object) =>
      pluck((await ok(people.curator.post('/v1/review', { decision: 'accept', ...choice }))).items, 'httpStatus');
    expect(await bulk({ items: [{ ...filter, id, revision }] })).toEqual([412]);
    expect(await bulk({ filter, position: listed.position })).toEqual([412, 412]);
    expect(await bulk({ filter })).toEqual([412, 412]);
    expect((await ok(vault.anyone.get(path))).annotations).toEqual([]);

    expect(await bulk({ filter, position: (await queue()).position })).toEqual([200, 200]);
    expect((await ok(vault.anyone.get(path))).annotations).toHaveLength(2);
  });

  it('never approves by a filter what the list left out because its object was withdrawn', async () => {
    const path = await vault.put('returned');
    await contribute(path, 'unread');
    await ok(vault.admin.delete(path));
    const { position, items } = await queue(`object=${idOf(path)}`);
    expect(items).toEqual([]);
    await vault.put('returned');

    const bulk = (seen: string) =>
      ok(people.curator.post('/v1/review', { decision: 'accept', filter: { object: idOf(path) }, position: seen }));
    expect(pluck((await bulk(position)).items, 'httpStatus')).toEqual([412]);
    expect(pluck((await bulk((await queue()).position)).items, 'httpStatus')).toEqual([200]);
  });

  it('takes nothing by a filter whose words are only accents', async () => {
    const path = await vault.put('accents');
    await contribute(path, 'Łódź');
    const reject = (q: string) =>
      ok(people.curator.post('/v1/review', { decision: 'reject', reason: 'No', filter: { object: idOf(path), q } }));
    expect([(await reject('¨')).changed, (await reject('lodz')).changed]).toEqual([0, 1]);
  });

  it('accepts no match to a term that is out of use', async () => {
    const path = await vault.put('outdated', { creator: 'Matejko' });
    await ok(vault.admin.put('/v1/vocabularies/outdated'));
    const description = { class: 'person', names: 'Matejko' };
    const { id: entity } = await ok(vault.admin.put('/v1/vocabularies/outdated/entities/1', { description }));
    const { id } = await ok(people.curator.post(`${path}/matches`, { field: 'creator', text: 'Matejko', entity }));
    await ok(decide(path, id, { decision: 'reject', reason: 'Unsure' }));

    await ok(vault.admin.post(`/v1/entities/${entity}/deprecate`));
    expect((await decide(path, id)).body).toMatchObject({ status: 409, detail: expect.stringContaining('deprecated') });
    await ok(vault.admin.post(`/v1/entities/${entity}/restore`));
    const switchTo = (active: boolean) => ok(vault.admin.patch('/v1/vocabularies/outdated', { active }));
    await switchTo(false);
    expect((await decide(path, id)).body).toMatchObject({ status: 409, detail: expect.stringContaining('switched') });
    await switchTo(true);
    expect((await ok(decide(path, id))).changed).toBe(true);
  });

  it('is needed again after an edit, whether the contribution was approved or rejected', async () => {
    const path = await vault.put('again');
    const { id } = await contribute(path, 'first');
    const edit = (text: string) => ok(people.author.put(`${path}/annotations/${id}`, { body: { text } }));
    const waiting = async () => (await queue(`object=${idOf(path)}`)).items;
    await ok(decide(path, id));

    expect(await edit('first')).toMatchObject({ status: 'active', changed: false });
    const { revision } = await edit('second');
    expect(await waiting()).toMatchObject([
      { revision, annotation: { body: { text: 'second' }, approvedBody: { text: 'first' } } },
    ]);
    await ok(decide(path, id, { decision: 'reject', reason: 'Worse' }));
    expect(await waiting()).toEqual([]);

    expect(await edit('third')).toMatchObject({ status: 'pending' });
    const [item] = await waiting();
    expect([item.annotation.approvedBody, item.decision]).toEqual([{ text: 'first' }, undefined]);
    expect(pluck((await queue('q=third')).items, 'id')).toEqual([id]);
  });
});

describe('a bulk decision', () => {
  it('gives each item its own result, and one failure stops no other', async () => {
    const [ours, theirs] = [await vault.put('bulk'), await vault.put('bulk', {}, 'TATE')];
    const items = [
      { object: idOf(theirs), id: (await contribute(theirs, 'not ours')).id },
      { object: idOf(ours), id: randomUUID() },
      { object: idOf(ours), id: (await contribute(ours, 'ours')).id },
    ];
    const outcome = await ok(people.curator.post('/v1/review', { decision: 'accept', items: [...items, items[2]] }));
    expect(outcome).toMatchObject({ changed: 1, failed: 2, next: null });
    expect(outcome.items.slice(0, 3)).toMatchObject(items);
    expect(pluck(outcome.items, 'httpStatus')).toEqual([403, 404, 200, 200]);
  });

  it("takes what a filter finds, within the curator's institution", async () => {
    const values = times(300, (index) => `name ${index}`);
    const [ours, theirs] = [await vault.put('many', { creator: values }), await vault.put('many', {}, 'TATE')];
    const proposals = values.map((text, index) => ({
      match: { field: 'creator', text },
      definition: 'many',
      score: index < 280 ? 0.95 : 0.5,
    }));
    await proposeOn(ours, proposals);
    await proposeOn(theirs, proposals.slice(0, 1));

    const filter = { definition: 'many', minScore: 0.9 };
    expect(await ok(people.curator.post('/v1/review', { decision: 'accept', filter }))).toMatchObject({
      changed: 280,
      failed: 0,
    });
    expect((await ok(vault.anyone.get(ours))).matches).toHaveLength(280);
    expect((await ok(vault.admin.get('/v1/review?definition=many'))).total).toBe(21);
  });

  it.each([
    [{}, ['/items']],
    [{ filter: { minscore: 0.9, maxScore: '1' } }, ['/filter/maxScore', '/filter/minscore']],
    [{ filter: 'all' }, ['/filter']],
    [{ filter: {}, position: 'soon' }, ['/position']],
    [{ filter: {}, position: '999999999' }, ['/position']],
    [{ filter: {}, items: [] }, ['/filter']],
    [{ items: [5, { object: randomUUID() }] }, ['/items/0', '/items/1/id']],
    [{ filter: {}, decision: 'reject' }, ['/reason']],
  ])('decides nothing for %j', async (request, pointers) => {
    const before = await vault.eventCount();
    expect(pointersOf(await people.curator.post('/v1/review', { decision: 'accept', ...request }))).toEqual(pointers);
    expect(await vault.eventCount()).toBe(before);
  });
});

it('lets contributors edit and retract their own annotations only', async () => {
  const path = await vault.put('owned');
  const others = [await vault.as('contributor'), people.foreignCurator, people.integrator];
  const [pending, approved] = [await contribute(path, 'pending'), await contribute(path, 'approved')];
  await ok(decide(path, approved.id));
  const staff = await ok(people.curator.post(`${path}/annotations`, note('ours')));
  const attempts = async (client: typeof vault.admin, id: string) => [
    (await client.put(`${path}/annotations/${id}`, { body: { text: 'changed' } })).status,
    (await client.delete(`${path}/annotations/${id}`)).status,
    (await client.delete(`/annotations/${idOf(path)}/${id}`)).status,
  ];

  expect(await attempts(people.author, staff.id)).toEqual([403, 403, 403]);
  for (const { id } of [pending, approved]) {
    for (const other of others) expect(await attempts(other, id)).toEqual([403, 403, 403]);
    expect(await attempts(people.author, id)).toEqual([200, 200, 410]);
  }
});

it('is worked through from the command line', async () => {
  const path = await vault.put('command-line', { title: 'Port', creator: 'J. Matejko' });
  const { id } = await contribute(path, 'Two\nlines\u202e!');
  await proposeOn(path, [{ match: { field: 'creator', text: 'J. Matejko' }, definition: 'cli' }]);
  const env = { HVAULT_URL: vault.url(), HVAULT_KEY: people.curator.key };
  const review = (...args: string[]) => hvault(['review', ...args], { env });

  const name = `${idOf(path)}/${id}@2`;
  const { stdout } = await review('list', '--object', idOf(path));
  expect(stdout).toContain(
    `${name}  pending\n  object: MNK "command-line" "Port"\n  contribution: note {"text":"Two\\nlines !"}\n`,
  );
  expect(stdout).toMatch(/"J\. Matejko" is "The term"[^]*2 of 2 items \(annotation 1, match 1, link 0\)/);

  const [unchosen, partly, filtered] = await Promise.all([
    review('accept'),
    review('accept', name, `${idOf(path)}/${randomUUID()}`),
    review('reject', '--definition', 'cli', '--min-score', '0.9', '--reason', 'Another one', '--json'),
  ]);
  expect(unchosen).toMatchObject({ code: 2, stderr: expect.stringContaining('--all') });
  expect(partly).toMatchObject({ code: 1, stdout: expect.stringMatching(/^1 accepted, 0 unchanged, 1 failed/) });
  expect([filtered.code, JSON.parse(filtered.stdout).changed]).toEqual([0, 1]);
  expect(pluck((await queue(`object=${idOf(path)}&status=all`)).items, 'status')).toEqual(['accepted', 'rejected']);
});

it('holds the same rows after a replay', async () => {
  await ok(vault.admin.delete(await vault.put('withdrawn')));
  const rows = async () => Object.entries(await contentsOf(vault)).filter(([table]) => table.startsWith('review.'));
  const live = Object.fromEntries(await rows());
  expect([live['review.item']?.length, live['review.withdrawn']?.length]).not.toContain(0);
  await ok(vault.admin.post('/v1/projections/review/replay'));
  expect(Object.fromEntries(await rows())).toEqual(live);
});
