import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { type Answer, ok, pluck, pointersOf } from '#test/http';
import { note, NOTE_SCHEMA, sharedVault } from '#test/vault';

let path = '';
const vault = sharedVault(async (opened) => {
  await opened.addFormat('note', NOTE_SCHEMA);
  path = await opened.put('1');
});
const NEW = '/v1/institutions/MNK/objects/new';

async function expectRefusal(status: number, request: () => Promise<Answer>) {
  const before = await vault.eventCount();
  const answer = await request();
  expect(answer.headers.get('content-type')).toContain('application/problem+json');
  expect(answer).toMatchObject({
    status,
    body: { status, title: expect.any(String), detail: expect.any(String), code: expect.any(String) },
  });
  expect(await vault.eventCount()).toBe(before);
  return answer;
}

it('points at every faulty field of a description, as it was sent', async () => {
  const core = {
    titel: 'x',
    title: '',
    creator: ['ok', 5, { lang: 'p l', size: 1 }],
    date: { value: 'x', earliest: 'soon' },
    type: null,
  };
  const answer = await expectRefusal(422, () => vault.admin.put(NEW, { core, dataset: 7, extra: 1 }));
  expect(pointersOf(answer)).toEqual([
    '/core/creator/1',
    '/core/creator/2/lang',
    '/core/creator/2/size',
    '/core/creator/2/value',
    '/core/date/earliest',
    '/core/titel',
    '/core/title',
    '/core/type',
    '/dataset',
    '/extra',
  ]);
});

it('points at the faults of an envelope and of its body together', async () => {
  const answer = await expectRefusal(422, () =>
    vault.admin.post(`${path}/annotations`, { format: 'note', body: { grade: 'fine' }, key: 1, hold: 'yes' }),
  );
  expect(pointersOf(answer)).toEqual(['/body/grade', '/body/text', '/hold', '/key']);
});

describe.each(['\u0000', '\u000B', '\uFFFE', '\uD800'])('the character %j', (character) => {
  it('is refused in a value and in a key, even of a held annotation', async () => {
    const body = { list: [`a${character}`], [`k${character}`]: 1 };
    const held = await expectRefusal(422, () =>
      vault.admin.post(`${path}/annotations`, { format: 'any', body, hold: true }),
    );
    expect(pointersOf(held)).toEqual([`/body/k${character}`, '/body/list/0']);
    expect(pointersOf(await expectRefusal(422, () => vault.admin.put(NEW, { core: { title: character } })))).toEqual([
      '/core/title',
    ]);
  });
});

it('refuses a number that it would have to round', async () => {
  const answer = await expectRefusal(422, () =>
    vault.admin.post(`${path}/annotations`, '{"format":"note","body":{"text":"x","n":9007199254740993}}'),
  );
  expect(pointersOf(answer)).toEqual(['/body/n']);
});

it('keeps and projects awkward but lawful content', async () => {
  const body = `{"text":"😀 \\\\ \\" ' <&> \\r\\n ${'long'.repeat(2000)}","__proto__":{"a":1},"constructor":null,"toJSON":1,"":[[]],"n":1e-300}`;
  const { id } = await ok(vault.admin.post(`${path}/annotations`, `{"format":"note","body":${body}}`));
  await vault.put('😀', {
    title: `😀'\\`,
    subject: '漢'.repeat(5000),
    description: Array.from({ length: 200_000 }, (_, n) => `w${n}`).join(' '),
  });

  expect((await vault.anyone.get(`${path}/annotations/${id}`)).text).toContain(body);
  await vault.settled();
  expect(pluck(await vault.projections(), 'parked')).toEqual([0, 0, 0, 0, 0, 0]);
});

it.each<[number, string, string, unknown?]>([
  [400, 'PUT', NEW, '{"core":'],
  [400, 'PUT', NEW, ''],
  [400, 'PUT', NEW, `{"core":${'['.repeat(100_000)}${']'.repeat(100_000)}}`],
  [413, 'PUT', NEW, { core: { title: 'x'.repeat(9 * 2 ** 20) } }],
  [422, 'PUT', NEW, []],
  [422, 'PUT', NEW, 'null'],
  [422, 'PUT', NEW, {}],
  [422, 'PUT', NEW, { core: { title: ' ' } }],
  [422, 'PUT', NEW, { core: { title: Array.from({ length: 200_000 }, () => 1) } }],
  [422, 'PUT', NEW, { core: { date: { value: 'x', earliest: 1900, latest: 1800 } } }],
  [422, 'PUT', NEW, { core: { date: { value: 'x', earliest: '1900-02-31', latest: 1901 } } }],
  [422, 'PUT', NEW, '{"core":{"__proto__":"x"},"__proto__":{},"constructor":1}'],
  [422, 'PUT', '/v1/institutions/MNK/objects/%00', { core: {} }],
  [422, 'PUT', '/v1/institutions/MNK/objects/%20', { core: {} }],
  [404, 'PUT', '/v1/institutions/NOWHERE/objects/1', { core: {} }],
  [400, 'GET', '/v1/institutions/MNK/objects/50%'],
  [404, 'GET', '/v1/objects/%00'],
  [404, 'POST', '/v1/objects/00000000-0000-4000-8000-000000000000/annotations', note('x')],
  [422, 'POST', '/v1/formats', { name: 'hv-mine', schema: {} }],
  [422, 'POST', '/v1/formats', { name: '1st', schema: true }],
  [422, 'POST', '/v1/institutions', { code: 'ŁÓDŹ', name: 'x' }],
  [404, 'POST', '/v1/projections/nothing/replay'],
  [422, 'POST', '/v1/projections/search/replay', { format: 'unheard' }],
  [404, 'PATCH', '/v1/search'],
  [413, 'GET', `/v1/search?q=${'x'.repeat(70_000)}`],
])('answers %i to a bad %s (%#)', async (status, method, target, body) => {
  await expectRefusal(status, () => vault.admin.send(method, target, body));
});

it('answers with a problem even to what is not HTTP', async () => {
  const socket = connect(Number(new URL(vault.url()).port), '127.0.0.1');
  expect(await text(socket.end('GET /a b c\r\n\r\n'))).toMatch(/^HTTP\/1.1 400[^]*"code":"unreadable"/);
});
