import { readFile } from 'node:fs/promises';
import { Pool } from 'undici';
import type { Receipt } from '#apps/server';
import { shippedFile } from '#libs/release';
import { byClients } from './measure.js';
import type { VaultUnderTest } from './vault-under-test.js';

export const CLIENTS = 32;
const OBJECTS = 10_000;
const BODY_BYTES = 1000;
/** Prime to the number of objects, so that each has its turn and neighbours in time are not neighbours in the log. */
const STRIDE = 7919;
const WORDS =
  'varnish canvas stretcher flaking tear lining retouch frame glaze foxing crease stain edge corner upper lower slight old'.split(
    ' ',
  );

/** An integrator's clients, which post condition reports of 1 KB on the objects in rotation. No two reports are alike. */
export class Annotators {
  private posted = 0;

  private constructor(
    private readonly pool: Pool,
    private readonly key: string,
    private readonly objects: string[],
  ) {}

  /** Makes the institution, the format and the objects. */
  static async of(vault: VaultUnderTest): Promise<Annotators> {
    const schema: unknown = JSON.parse(await readFile(shippedFile('examples', 'condition.schema.json'), 'utf8'));
    await vault.json('POST', '/v1/institutions', { code: 'BENCH', name: 'Benchmark' });
    await vault.json('POST', '/v1/formats', { name: 'condition', schema });
    const { key } = await vault.json<{ key: string }>('POST', '/v1/keys', {
      name: 'Benchmark',
      role: 'integrator',
      institution: 'BENCH',
    });
    // On two cores, the clients' own cost counts against the server, and that of fetch is several times this.
    const annotators = new Annotators(new Pool(vault.url, { connections: CLIENTS }), key, []);
    await byClients(CLIENTS, OBJECTS, async (turn) => {
      const core = { title: `Study ${turn}`, creator: `Painter ${turn % 300}`, date: `${1700 + (turn % 250)}` };
      const receipt = await annotators.send(
        'PUT',
        `/v1/institutions/BENCH/objects/B-${turn}`,
        JSON.stringify({ core }),
      );
      annotators.objects.push((JSON.parse(receipt) as Receipt).id);
    });
    return annotators;
  }

  /** `mark` is a word that only this report has. */
  next(): { object: string; mark: string; annotation: { format: string; body: object } } {
    const turn = this.posted++;
    const mark = `report${turn}x`;
    let note = mark;
    for (let dice = turn + 1; note.length < BODY_BYTES - 30;)
      note += ` ${WORDS[(dice = (dice * 48_271) % 2_147_483_647) % WORDS.length]}`;
    const object = this.objects[(turn * STRIDE) % OBJECTS] ?? '';
    return { object, mark, annotation: { format: 'condition', body: { grade: 'fair', note } } };
  }

  post({ object, annotation, mark } = this.next(), { isKeyed = false } = {}): Promise<string> {
    return this.send(
      'POST',
      `/v1/objects/${object}/annotations`,
      JSON.stringify(annotation),
      isKeyed ? mark : undefined,
    );
  }

  nextBatch(lines: number): string {
    const reports = Array.from({ length: lines }, () => this.next());
    return reports.map(({ object, annotation }) => `${JSON.stringify({ object, ...annotation })}\n`).join('');
  }

  async postBatch(batch: string): Promise<void> {
    const refused = /^.*"problem".*$/m.exec(await this.send('POST', '/v1/annotations/batch', batch));
    if (refused) throw new Error(refused[0]);
  }

  async send(method: 'GET' | 'POST' | 'PUT', path: string, body?: string, idempotencyKey?: string): Promise<string> {
    const headers = {
      authorization: `Bearer ${this.key}`,
      'content-type': 'application/json',
      'idempotency-key': idempotencyKey,
    };
    const response = await this.pool.request({ method, path, body, headers });
    const text = await response.body.text();
    if (response.statusCode >= 300) throw new Error(`${method} ${path} gave ${response.statusCode}: ${text}`);
    return text;
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
