import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { type AddressInfo, connect } from 'node:net';
import { setImmediate } from 'node:timers/promises';
import { DataFactory } from 'n3';
import { expect, it, onTestFinished } from 'vitest';
import { node, textOf } from '#libs/rdf';
import { Downloads } from './downloads.js';
import { contentOf, dumpFileOf } from './dump-file.js';

/** Its answers never end. */
async function serving(downloads: Downloads) {
  const server = createServer((request, response) => {
    try {
      downloads.admit(request, response);
      response.write('begun');
    } catch {
      response.writeHead(503).end();
    }
    server.emit('judged', response.statusCode, request.socket);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return async (times = 1) => {
    const client = connect((server.address() as AddressInfo).port, '127.0.0.1').on('error', () => {});
    const judged: number[] = [];
    const closed = await new Promise<{ closed: Promise<unknown> }>((resolve) => {
      server.removeAllListeners('judged').on('judged', (status, socket) => {
        if (judged.push(status) === times) resolve({ closed: new Promise((done) => socket.once('close', done)) });
      });
      client.write('GET / HTTP/1.1\r\nHost: vault.test\r\n\r\n'.repeat(times));
    });
    return { client, judged, ...closed };
  };
}

// Limit: Downloads at once
it('frees the places of a client that leaves, even of requests that it had queued', async () => {
  const ask = await serving(new Downloads(2, 600_000));
  const first = await ask(2);
  expect([first.judged, (await ask()).judged]).toEqual([[200, 200], [503]]);
  first.client.destroy();
  await first.closed;
  expect((await ask(2)).judged).toEqual([200, 200]);
});

// Limit: A download that stalls
it('cuts off a download that has stalled, and gives its place to the next', async () => {
  const ask = await serving(new Downloads(1, 20));
  await (
    await ask()
  ).closed;
  expect((await ask()).judged).toEqual([200]);
});

it.for(['all.nq', 'all.nq.gz'])(
  'reads only as far as the client has come, and stops when it leaves: %s',
  async (name) => {
    let [read, isClosed] = [0, false];
    function* pages() {
      try {
        for (; read < 200; read++)
          yield [DataFactory.quad(node('urn:s'), node('urn:p'), textOf(randomBytes(100_000).toString('hex')))];
      } finally {
        isClosed = true;
      }
    }
    const content = contentOf(pages(), dumpFileOf(name));
    for (let taken = 0; taken < 3; taken++) await content.next();
    for (let turn = 0; turn < 1000; turn++) await setImmediate();
    expect(read).toBeLessThan(25);
    await content.return(undefined);
    await expect.poll(() => isClosed).toBe(true);
    expect(read).toBeLessThan(25);
  },
);

it('tells the extensions from a code with dots in it', () => {
  expect(dumpFileOf('pl.nq.nt.gz')).toEqual({ name: 'pl.nq', mediaType: 'application/n-triples', isCompressed: true });
});
