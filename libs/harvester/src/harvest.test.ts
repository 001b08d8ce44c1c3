import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import type { HarvestMark } from '#libs/vault';
import { readEntries } from '#test/reading';
import { numbered, oaiAnswer, oaiRecord, startRepository, startService } from '#test/services';
import { harvest, type HarvestRequest } from './harvest.js';

/** Stands for a vault: it remembers the marks, and gives the IDs of each import. */
function harvesterOf(url: string) {
  const marks = new Map<string, HarvestMark>();
  const harvester = {
    waits: [] as number[],
    imports: [] as string[][],
    run: async (request: Partial<HarvestRequest> = {}) => {
      harvester.imports = [];
      const deliver = async (zip: NodeJS.ReadableStream, _: string, mark?: HarvestMark) => {
        const entries = await readEntries(await buffer(zip));
        harvester.imports.push(
          entries.flatMap(({ record, deleted }) => record?.localId.slice(6) ?? (deleted ? `-${deleted.slice(6)}` : [])),
        );
        if (mark) marks.set(mark.list, mark);
      };
      const sleep = async (seconds: number) => void harvester.waits.push(seconds);
      await harvest({ url, ...request }, { markOf: async (list) => marks.get(list), deliver }, { sleep });
      return harvester.imports.map((ids) => ids.join());
    },
  };
  return harvester;
}

it.each([
  ['seconds', '2025-02-01T12:00:00Z'],
  ['days', '2025-02-01'],
] as const)('follows the tokens, and then asks for changes in %s', async (granularity, from) => {
  const repository = await startRepository(numbered(5), granularity);
  const { run } = harvesterOf(repository.url);
  expect(await run()).toEqual(['1,2,3,4,5']);

  repository.now = '2025-03-01T00:00:00Z';
  expect(await run()).toEqual([]);
  expect(repository.asked.at(-1)).toEqual({ verb: 'ListRecords', metadataPrefix: 'oai_dc', from });

  repository.records[1] = { id: 'oai:x:2', datestamp: '2025-02-01T12:00:00Z' };
  expect(await run()).toEqual(['-2']);
  expect(await run()).toEqual([]);
  expect(await run({ full: true })).toEqual(['1,-2,3,4,5']);
});

it('keeps a mark for each set, and none for a range of dates', async () => {
  const records = numbered(4).map((record, n) => ({
    ...record,
    set: n % 2 ? 'a:b' : 'c',
    datestamp: `2025-01-0${n + 1}T23:59:59Z`,
  }));
  const repository = await startRepository(records, 'days');
  const { run } = harvesterOf(repository.url);
  expect(await run({ from: '2025-01-02T00:00:00.000Z', until: '2025-01-03T23:59:59.999Z' })).toEqual(['2,3']);
  expect(await run({ set: 'a:b' })).toEqual(['2,4']);
  expect(await run({ url: `${repository.url}?verb=ListRecords&set=a%3Ab&metadataPrefix=oai_dc` })).toEqual([]);
  expect(await run()).toEqual(['1,2,3,4']);
});

it('begins another import for a record that comes twice, so that the later one counts', async () => {
  const repository = await startRepository([...numbered(3), { id: 'oai:x:1' }]);
  expect(await harvesterOf(repository.url).run()).toEqual(['1,2', '3,-1']);
});

describe('after a failure', () => {
  async function brokenOff() {
    const repository = await startRepository(numbered(5));
    const harvester = harvesterOf(repository.url);
    repository.intercept = ({ resumptionToken }, response) =>
      resumptionToken?.includes('"start":4') && response.writeHead(500).end();
    await expect(harvester.run()).rejects.toThrow('answered with status 500');
    expect([harvester.imports, harvester.waits]).toEqual([[['1', '2', '3', '4']], [1, 5, 20]]);
    Object.assign(repository, { intercept: () => false, now: '2025-06-01T00:00:00Z' });
    return { repository, harvester };
  }

  it('goes on where it broke off, and dates the next from when it first began', async () => {
    const { repository, harvester } = await brokenOff();
    expect(await harvester.run()).toEqual(['5']);
    await harvester.run();
    expect(repository.asked.at(-1)?.from).toBe('2025-02-01T12:00:00Z');
  });

  it('begins again if its token gets an error page', async () => {
    const { repository, harvester } = await brokenOff();
    const asked = repository.asked.length;
    repository.intercept = (_, response) => repository.asked.length === asked + 1 && response.writeHead(404).end();
    expect(await harvester.run()).toEqual(['1,2,3,4,5']);
  });

  it('begins again if its token has expired', async () => {
    const { repository, harvester } = await brokenOff();
    repository.generation++;
    expect(await harvester.run()).toEqual(['1,2,3,4,5']);
  });
});

it('finds the token behind a record that is left open', async () => {
  const repository = await startRepository(numbered(1));
  const open = oaiRecord({ id: 'oai:x:0', title: 'Open' }).replace('</record>', '');
  const token = `<resumptionToken>a+b &amp;{"metadataPrefix":"oai_dc","start":0,"generation":1}</resumptionToken>`;
  repository.intercept = ({ resumptionToken }, response) =>
    !resumptionToken && response.end(oaiAnswer(`<ListRecords>${open}${token}</ListRecords>`));
  expect(await harvesterOf(repository.url).run()).toEqual(['0,1']);
});

it('waits as it is told, and tries again after a cut', async () => {
  const repository = await startRepository(numbered(1));
  const troubles: (typeof repository.intercept)[] = [
    (_, response) => response.writeHead(503, { 'retry-after': '120' }).end(),
    (_, response) => response.writeHead(429, { 'retry-after': new Date(0).toUTCString() }).end(),
    (_, response) => response.end(oaiAnswer('<ListRecords>').replace('</OAI-PMH>', '')),
    (_, response) => response.destroy(),
  ];
  repository.intercept = (...given) => troubles.shift()?.(...given);
  const harvester = harvesterOf(repository.url);
  expect([await harvester.run(), harvester.waits]).toEqual([['1'], [120, 1, 1, 5]]);
});

it.each<[string, (response: import('node:http').ServerResponse) => unknown]>([
  ['answered with <html> rather than OAI-PMH', (response) => response.end('<html><body>Log in</body></html>')],
  ['gave an answer that is cut short', (response) => response.end(oaiAnswer(''))],
  ['answered with status 404', (response) => response.writeHead(404).end()],
  ['the error badVerb: No', (response) => response.writeHead(400).end(oaiAnswer('<error code="badVerb">No</error>'))],
  ['asks for a wait of 86400 s', (response) => response.writeHead(503, { 'retry-after': '86400' }).end()],
  ['asks for a wait of 1 s', (response) => response.writeHead(503, { 'retry-after': '0' }).end()],
  ['redirects without end', (response) => response.writeHead(302, { location: '/again' }).end()],
  [
    'the same page again',
    (response) => response.end(oaiAnswer('<ListRecords><resumptionToken>t</resumptionToken></ListRecords>')),
  ],
])('gives up, saying that it %s', async (cause, answer) => {
  const { url } = await startService((_, response) => void answer(response));
  await expect(
    harvest(
      { url },
      { markOf: async () => undefined, deliver: async () => undefined },
      { sleep: async () => undefined },
    ),
  ).rejects.toThrow(cause);
});

it('is not sent on to another server, and keeps a password out of what it stores and says', async () => {
  const other = await startRepository(numbered(1));
  const seen: unknown[] = [];
  const { url } = await startService((request, response) => {
    seen.push(request.headers.authorization);
    response.writeHead(301, { location: other.url }).end();
  });
  const markOf = async (list: string) => void seen.push(list);
  await expect(
    harvest({ url: url.replace('//', '//me:p%40ss@') }, { markOf, deliver: async () => undefined }),
  ).rejects.toThrow(`${url}/ sends its callers on to ${other.url}.`);
  expect([other.asked, seen]).toEqual([
    [],
    [`${url}/?verb=ListRecords&metadataPrefix=oai_dc`, `Basic ${btoa('me:p@ss')}`],
  ]);
});
