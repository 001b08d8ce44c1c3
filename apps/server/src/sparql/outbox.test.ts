import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { expect, it } from 'vitest';
import { Outbox } from './outbox.js';

// Limit: Results that clients have yet to read
it('cuts off the oldest unread results to make room, and forgets those that were read', async () => {
  const outbox = new Outbox(100);
  const send = (bytes: number) => {
    const response = new PassThrough();
    outbox.add(response, bytes);
    return response;
  };
  const [first, read] = [send(40), send(60)];
  await once(read.end().resume(), 'close');
  const second = send(60);
  expect(first.destroyed).toBe(false);

  const third = send(10);
  expect([first, second, third].map(({ destroyed }) => destroyed)).toEqual([true, false, false]);
});
