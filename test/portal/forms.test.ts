// Without a script, as every page must work.
import { describe, expect, it } from 'vitest';
import { putFile } from '#test/files';
import { visitorOf } from '#test/forms';
import { ok } from '#test/http';
import { note, NOTE_SCHEMA, openVault, sharedVault } from '#test/vault';

const visitor = visitorOf(() => vault.url());
const vault = sharedVault(async (opened) => {
  await opened.addFormat('note', NOTE_SCHEMA);
  await visitor.signIn(opened.admin.key);
});
const pageOf = (path: string, tab = '') => visitor.get(path.replace('/v1', '') + tab);
const coreOf = async (path: string) => (await ok(vault.admin.get(path))).core;

describe('editing', () => {
  it('writes nothing if nothing was typed, whatever the values are like', async () => {
    const date = { value: 'about then', earliest: 1850, latest: '1860-05' };
    const path = await vault.put('untouched', {
      title: [{ value: ' A\nB ', lang: 'pl' }, 'C'],
      date,
      description: '\nOne\r\n\ntwo',
    });
    expect((await visitor.submit(await pageOf(path, '/edit'), '/edit')).location).toContain('notice=unchanged');
  });

  it('keeps what somebody else has meanwhile done to other fields', async () => {
    const path = await vault.put('shared', { title: 'Old', place: 'Kraków', subject: ['a', 'b'] });
    const form = await pageOf(path, '/edit');
    await vault.put('shared', { title: 'Old', place: 'Łódź', subject: ['a', 'b'] });
    await visitor.submit(form, '/edit', {
      'core/title/0/value': 'New',
      'core/subject/0/value': '',
      'core/subject/2/value': 'c',
    });
    expect(await coreOf(path)).toEqual({
      title: [{ value: 'New' }],
      place: [{ value: 'Łódź' }],
      subject: [{ value: 'b' }, { value: 'c' }],
    });
  });

  it('says who got there first, loses no words, and saves at the second asking', async () => {
    const path = await vault.put('contested', { title: 'Old' });
    const form = await pageOf(path, '/edit');
    await ok(
      (await vault.as('curator', 'MNK')).put('/v1/institutions/MNK/objects/contested', {
        core: { title: 'Theirs', type: 'print' },
      }),
    );
    const again = await visitor.submit(form, '/edit', { 'core/title/0/value': 'Mine', 'core/place/0/value': 'Toruń' });
    expect([again.status, again.text]).toEqual([
      409,
      expect.stringMatching(/Somebody else got there first The curator \(MNK\).* Theirs Mine/),
    ]);
    expect((await coreOf(path)).title).toEqual([{ value: 'Theirs' }]);
    await visitor.submit(again, '/edit');
    expect(await coreOf(path)).toEqual({
      title: [{ value: 'Mine' }],
      place: [{ value: 'Toruń' }],
      type: [{ value: 'print' }],
    });
  });

  it('names a fault, and keeps what was typed', async () => {
    const form = await pageOf(await vault.put('faulty', { title: 'Old' }), '/edit');
    const again = await visitor.submit(form, '/edit', {
      'core/title/0/value': 'New',
      'core/title/0/lang': 'no language',
    });
    expect([again.status, again.text, again.html]).toEqual([
      422,
      expect.stringContaining('title/0/lang'),
      expect.stringContaining('value="New"'),
    ]);
  });

  it('restricts an object, whose files its insiders can still fetch', async () => {
    const path = await vault.put('claimed');
    await ok(putFile(vault.admin, path, 'a.txt', 'text'));
    await visitor.submit(await pageOf(path, '/edit'), '/restriction', { reason: 'A claim' });
    const paths = ['', '/history', '/compare']
      .map((tab) => path.replace('/v1', '') + tab)
      .concat(`${path}/files/a.txt`);
    const statusesFor = (who: Pick<typeof visitor, 'get'>) =>
      Promise.all(paths.map(async (each) => (await who.get(each)).status));
    expect([await statusesFor(visitor), await statusesFor(visitorOf(vault.url))]).toEqual([
      [200, 200, 200, 200],
      [404, 404, 404, 404],
    ]);
  });
});

it('makes a body of the types that its schema asks for, and once for a form that is sent twice', async () => {
  const properties = {
    count: { type: 'integer' },
    signed: { type: 'boolean' },
    grade: {
      oneOf: [
        { const: 1, title: 'Good' },
        { const: 2, title: 'Poor' },
      ],
    },
    'tags/labels': { type: 'array', items: { type: 'string' } },
    size: { $ref: '#/$defs/size' },
    parts: { type: 'array', items: { $ref: '#/$defs/size' } },
    none: { enum: ['x', null] },
    grid: { type: 'array', items: { type: 'array', items: { type: 'number' } } },
    open: { anyOf: [{ const: 'unknown' }, { type: 'string' }] },
    unused: { $ref: '#/$defs/size' },
  };
  await vault.addFormat('typed', {
    properties,
    $defs: { size: { type: 'object', required: ['cm'], properties: { cm: { type: 'number' } } } },
  });
  const path = await vault.put('typed');
  const form = await pageOf(path, '/annotate?format=typed');
  const typed = {
    'body/count': '0',
    'body/signed': 'false',
    'body/grade': '2',
    'body/none': 'null',
    'body/grid': '[[1, 2]]',
    'body/open': 'any text',
    'body/tags~1labels': '007\r\n\r\n b',
    'body/size/cm': '2.5',
    'body/parts': '[{"cm": 1}]',
  };
  expect([(await visitor.submit(form, '/annotate')).status, form.html]).toEqual([
    422,
    expect.stringMatching(/<input[^>]*name="body\/open"/),
  ]);
  for (const _ of [1, 2]) await visitor.submit(form, '/annotate', typed);
  expect((await ok(vault.anyone.get(path))).annotations.map(({ body }: { body: object }) => body)).toEqual([
    {
      count: 0,
      signed: false,
      grade: 2,
      none: null,
      grid: [[1, 2]],
      open: 'any text',
      'tags/labels': ['007', 'b'],
      size: { cm: 2.5 },
      parts: [{ cm: 1 }],
    },
  ]);
});

it('stores the value that was chosen, though the format has changed meanwhile', async () => {
  const path = await vault.put('changing');
  await vault.addFormat('state', { properties: { state: { enum: ['good', 'poor'] } } });
  const form = await pageOf(path, '/annotate?format=state');
  await vault.addFormat('state', { properties: { state: { enum: ['destroyed', 'good', 'poor'] } } });
  const [, good = ''] = /<option value="([^"]*)">good/.exec(form.html) ?? [];
  await visitor.submit(form, '/annotate', { 'body/state': good.replaceAll('&quot;', '"') });
  expect((await ok(vault.anyone.get(path))).annotations).toMatchObject([{ body: { state: 'good' } }]);
});

it('keeps what was typed when the session has ended', async () => {
  const [path, late] = [await vault.put('late'), visitorOf(vault.url)];
  await late.signIn(vault.admin.key);
  const form = await late.get(`${path.replace('/v1', '')}/annotate?format=note`);
  late.cookies.clear();
  const kept = await late.submit(form, '/annotate', { 'body/text': 'Long\nin the writing' });
  await late.signIn(vault.admin.key);
  const renewed = await late.submit(kept, '/annotate');
  expect([kept.status, renewed.status, (await late.submit(renewed, '/annotate')).status]).toEqual([401, 403, 303]);
  expect((await ok(vault.anyone.get(path))).annotations).toMatchObject([{ body: { text: 'Long\nin the writing' } }]);
});

it('shows the home page and an object while search stands still', async () => {
  const own = await openVault({ patienceMs: 200 });
  const [shown, withdrawn] = [await own.put('shown', { title: 'Still here' }), await own.put('withdrawn')];
  await ok(own.admin.post('/v1/projections/search/pause'));
  await ok(own.admin.delete(withdrawn));
  expect((await own.anyone.get('/')).text).toContain('in a moment');
  expect((await own.anyone.get(shown.replace('/v1', ''))).text).toMatch(/Still here.*cannot be shown just now/);
});

it('decides on all that match, but not on what came after the page', async () => {
  const [path, contributor] = [await vault.put('reviewed'), await vault.as('contributor')];
  for (const text of ['one', 'two']) await ok(contributor.post(`${path}/annotations`, note(text)));
  const queue = await visitor.get('/console/review?kind=annotation');
  await ok(contributor.post(`${path}/annotations`, note('unseen')));
  await visitor.submit(queue, '/console/review', { every: 'true', decision: 'accept' });
  expect((await ok(vault.admin.get(path))).annotations.map(({ status }: { status: string }) => status)).toEqual([
    'active',
    'active',
    'pending',
  ]);
});

it("does an admin's work as the API does", async () => {
  const add = async (section: string, fields: Record<string, string>) => {
    const page = await visitor.get(`/console/${section}`);
    return visitor.submit({ ...page, forms: page.forms.slice(-1) }, section, fields);
  };
  const [key = ''] = /hv_[\w-]{43}/.exec((await add('keys', { name: 'New', role: 'archivist' })).text) ?? [];
  expect((await vault.anyone.get('/v1/seal', { authorization: `Bearer ${key}` })).status).toBe(200);
  await visitor.submit(await visitor.get('/console/keys'), '/revoke');
  expect((await vault.anyone.get('/v1/seal', { authorization: `Bearer ${key}` })).status).toBe(401);

  const window = { dataType: 'csv', until: '2999-01-01', addresses: '192.0.2.7, wrong' };
  expect(await add('windows', window)).toMatchObject({
    status: 422,
    html: expect.stringMatching(/name="addresses"[^>]*aria-invalid/),
  });
  await add('windows', { ...window, addresses: '192.0.2.7 ::1' });
  await add('sources', { name: 'far', url: 'http://127.0.0.1/oai' });
  expect((await add('sources', { name: 'far', url: 'http://127.0.0.1/other' })).status).toBe(409);
  await add('vocabularies', { name: 'places', title: 'Places' });
  const listed = await Promise.all(
    ['import-windows', 'sources', 'vocabularies'].map(async (kind) => (await ok(vault.admin.get(`/v1/${kind}`))).items),
  );
  expect(listed).toMatchObject([
    [{ addresses: ['192.0.2.7', '::1'] }],
    [{ url: 'http://127.0.0.1/oai' }],
    [{ title: 'Places' }],
  ]);
});

it('counts in each period of the histogram what a search of it finds', async () => {
  const dates = ['1795', '1801-1899', ['1850', '1851'], 'before 1700', 'after 1990', 'unknown'];
  for (const [index, date] of dates.entries()) await vault.put(`dated-${index}`, { date }, 'TATE');
  for (const years of ['', 'from=1803&to=1861']) {
    const { histogram } = await vault.search(`filter=institution:TATE&histogram=true&${years}`);
    expect(histogram.length).toBeGreaterThan(10);
    for (const { from, to, count } of histogram)
      expect((await vault.search(`filter=institution:TATE&from=${from}&to=${to}`)).total, `${from}`).toBe(count);
  }
});
