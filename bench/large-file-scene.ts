import { createHash, randomBytes } from 'node:crypto';
import { Readable } from 'node:stream';
import { figure, report, timed } from './measure.js';
import type { VaultUnderTest } from './vault-under-test.js';

const MEGABYTE = 1_000_000;
const [SMALL, LARGE] = [200, 2000];

/** Whether the server's memory grows with a file that goes in and comes out again. */
export async function largeFileScene(vault: VaultUnderTest): Promise<void> {
  console.log('One large file of an object');
  await vault.json('POST', '/v1/institutions', { code: 'BENCH', name: 'Benchmark' });
  const { id } = await vault.json<{ id: string }>('PUT', '/v1/institutions/BENCH/objects/1', { core: {} });

  const peaks: number[] = [];
  for (const megabytes of [SMALL, LARGE]) {
    const [path, block] = [`/v1/objects/${id}/files/${megabytes}.bin`, randomBytes(MEGABYTE)];
    const content = (): Readable => Readable.from(Array.from({ length: megabytes }, () => block));
    const digest = await digestOf(content());
    const sent = await timed(() => vault.upload(`${path}?sha256=${digest}`, content(), 'PUT'));
    const fetched = await timed(async () => digestOf((await fetch(vault.url + path)).body ?? []));
    if (fetched.result !== digest) throw new Error('The file came back changed.');
    peaks.push(await vault.peakMegabytes());
    const times = `in ${figure(sent.seconds, 1)} s, out ${figure(fetched.seconds, 1)} s`;
    report(`${figure(megabytes)} MB`, `${times}, peak ${figure(peaks.at(-1) ?? NaN)} MB`);
  }
  const [small = NaN, large = NaN] = peaks;
  report('Peak memory at ten times the size', `${figure(large / small, 2)} times`, {
    text: 'under 1.25 times',
    isMet: large / small < 1.25,
  });
}

async function digestOf(chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of chunks) hash.update(chunk);
  return hash.digest('hex');
}
