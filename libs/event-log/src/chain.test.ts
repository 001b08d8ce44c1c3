import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import { chain } from './chain.js';

const sha256 = (text: string) => createHash('sha256').update(text).digest('hex');
const draft = {
  type: 'Named',
  schemaVersion: 1,
  data: { b: 'ż', a: 1 },
  agent: 'agent',
  source: 'api',
  software: 'hv/1',
};

it('hashes as docs/storage.md says', () => {
  const [first, second] = chain('s', undefined, [draft, draft], new Date('2025-01-01T00:00:00Z'));

  expect(second?.dataDigest).toBe(sha256(`${second?.salt}{"a":1,"b":"ż"}`));
  expect(second?.hash).toBe(
    sha256(
      `{"agent":"agent","dataDigest":"${second?.dataDigest}","hashVersion":1,"id":"${second?.id}","idempotencyKey":null,` +
        `"importRun":null,"previousHash":"${first?.hash}","requestDigest":null,"revision":1,"schemaVersion":1,` +
        `"software":"hv/1","source":"api","stream":"s","time":"2025-01-01T00:00:00.000Z","type":"Named"}`,
    ),
  );
  expect(second?.dataDigest).not.toBe(first?.dataDigest);
});

it('does not let time run backwards in a stream', () => {
  const tip = { revision: 4, time: '2025-06-01T00:00:00.000Z', hash: 'h' };
  expect(chain('s', tip, [draft], new Date('2025-01-01'))).toMatchObject([
    { revision: 5, time: tip.time, previousHash: 'h' },
  ]);
});
