import { expect, it } from 'vitest';
import { visitorOf } from '#test/forms';
import { type Client, clientOf, ndjson, pluck } from '#test/http';
import { note, NOTE_SCHEMA, sharedVault } from '#test/vault';

const vault = sharedVault((opened) => opened.addFormat('note', NOTE_SCHEMA), {
  rateLimits: { anonymous: 3, contributor: 4 },
  trustedProxies: ['127.0.0.1'],
});

async function statusesOf(client: Client, addresses: string[]) {
  const statuses = [];
  for (const address of addresses)
    statuses.push((await client.get('/v1/institutions', { 'x-forwarded-for': address })).status);
  return statuses;
}

// Limit: Requests without a key
it('limits each address without a key, and says when to come back', async () => {
  expect(
    await statusesOf(vault.anyone, [
      '192.0.2.1',
      '192.0.2.1',
      '::ffff:192.0.2.1',
      '198.51.100.9, 192.0.2.1',
      '192.0.2.2',
    ]),
  ).toEqual([200, 200, 200, 429, 200]);
  expect(
    await statusesOf(
      vault.anyone,
      ['1', '2', '3', '4'].map((end) => `2001:db8::${end}`),
    ),
  ).toEqual([200, 200, 200, 429]);

  const from = { 'x-forwarded-for': '192.0.2.1' };
  const { body, headers } = await vault.anyone.get('/v1/search', from);
  expect([body.code, headers.get('retry-after')]).toEqual(['rate-limited', expect.stringMatching(/^[1-9]\d?$/)]);
  expect([
    (await vault.anyone.get('/health/ready', from)).status,
    (await vault.admin.get('/v1/institutions', from)).status,
  ]).toEqual([200, 200]);
});

it("does not spend a contributor's allowance on browsing", async () => {
  const [visitor, { key }] = [visitorOf(vault.url), await vault.as('contributor')];
  await visitor.post('/sign-in', { key: key ?? '' }, { 'x-forwarded-for': '203.0.113.99' });
  for (const end of [1, 2, 3, 4, 5])
    expect((await visitor.get('/console', { headers: { 'x-forwarded-for': `203.0.113.${end}` } })).status).toBe(200);
});

it('counts a wrong key as none', async () => {
  expect(await statusesOf(clientOf(vault.url, 'hv_wrong'), Array(4).fill('192.0.2.3'))).toEqual([401, 401, 401, 429]);
});

// Limit: A contributor's requests and batch lines
it('limits a contributor wherever it is, and by the lines of a batch too', async () => {
  expect(
    await statusesOf(
      await vault.as('contributor'),
      ['1', '2', '3', '4', '5'].map((end) => `203.0.113.${end}`),
    ),
  ).toEqual([200, 200, 200, 200, 429]);
  const line = JSON.stringify({ object: (await vault.put('1')).slice(-36), ...note('x') });
  const { text } = await (await vault.as('contributor')).post('/v1/annotations/batch', Array(5).fill(line).join('\n'));
  expect(pluck(ndjson(text), 'httpStatus')).toEqual([201, 201, 201, 429, 429]);
});

it('believes no proxy that it has not been told of, and by default spares only this machine', async () => {
  const direct = await vault.another({ role: 'api', trustedProxies: undefined });
  expect(
    await statusesOf(
      direct.anyone,
      ['1', '2', '3', '4'].map((end) => `192.0.2.${end}`),
    ),
  ).toEqual([200, 200, 200, 429]);

  const usual = await vault.another({ role: 'api', rateLimits: undefined });
  const contributor = clientOf(() => usual.url, (await vault.as('contributor')).key);
  expect(await statusesOf(contributor, Array(121).fill('127.0.0.1'))).not.toContain(429);
  expect((await statusesOf(contributor, Array(121).fill('192.0.2.1'))).indexOf(429)).toBe(120);
});
