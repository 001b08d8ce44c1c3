// What the routes are called on. All of it belongs to MNK.
import { randomUUID } from 'node:crypto';
import { certify, openWindow } from '#test/certificates';
import { depositOf, putFile, sha256Of } from '#test/files';
import { type Client, ok } from '#test/http';
import { oaiPage, startService } from '#test/services';
import { note, NOTE_SCHEMA, type TestVault } from '#test/vault';
import type { Call } from './audiences.js';

export const TABLE = 'id,title\nrow,A row';
export const PART = { type: 'data', format: 'text/plain', size: 4, SHA256: sha256Of('part') };

const lastOf = (path: string) => path.split('/').at(-1) as string;

export async function worldIn(vault: TestVault) {
  const { admin } = vault;
  const idOf = async (answer: ReturnType<Client['get']>): Promise<string> => (await ok(answer)).id;
  const person = { description: { class: 'person', names: 'Matejko, Jan' } };

  /** Each makes one more, for the routes that use theirs up. */
  const fresh = {
    name: () => `n${randomUUID().slice(0, 8)}`,
    object: async () => lastOf(await vault.put(randomUUID(), { title: 'A work', creator: 'Jan Matejko' })),
    entity: () => idOf(admin.put(`/v1/vocabularies/people/entities/${randomUUID()}`, person)),
    annotation: (id: string, author = admin) => idOf(author.post(`/v1/objects/${id}/annotations`, note('A note'))),
    run: () => vault.import(`id,title\n${randomUUID()},A row`, 'institution=MNK'),
    deposit: async () => lastOf(await depositOf(admin, '1', [{ name: 'part.txt', bytes: 'part' }])),
    ingest: () => idOf(admin.post('/api/ingest/MNK', { resourceType: 'text', resourceId: '1', contents: [PART] })),
    /** Stores a definition at `/v1/<kind>/<name>`, and gives its name. */
    async definition(kind: string, body: object) {
      const name = fresh.name();
      await ok(admin.put(`/v1/${kind}/${name}`, { institution: 'MNK', ...body }));
      return name;
    },
  };

  await vault.addFormat('note', NOTE_SCHEMA);
  await ok(admin.put('/v1/vocabularies/people', { institution: 'MNK' }));
  await ok(admin.put('/v1/institutions/MNK/mappings/m', { mapping: { kind: 'table', id: 'id', fields: [] } }));
  const object = lastOf(await vault.put('1', { title: 'A work' }));
  const entity = await idOf(admin.put('/v1/vocabularies/people/entities/1', person));
  await ok(putFile(admin, `/v1/objects/${object}`, 'a.txt', 'text'));
  await ok(admin.post(`/v1/objects/${object}/annotations`, { format: 'held', body: { a: 1 }, hold: true }));
  const [run, deposit, { sign }, sessionId] = [
    await fresh.run(),
    await fresh.deposit(),
    await certify(admin, 'MNK'),
    await openWindow(admin),
  ];
  const payload = { dataType: 'csv', sessionId, signature: sign(TABLE), dataRow: TABLE };
  const definitions = {
    enrichments: { fields: ['subject'], vocabularies: ['people'] },
    aggregations: { fields: ['identifier'] },
    sources: { url: (await startService((_, response) => void response.end(oaiPage([{ id: 'h', title: 'H' }])))).url },
  };

  /** The usual value of a parameter, by the segment before it and its name, or by its name alone. */
  const parameters: Record<string, string> = {
    'entities/id': entity,
    'entity/id': entity,
    'imports/id': run.id,
    'deposits/id': deposit,
    id: object,
    'formats/name': 'note',
    'files/name': 'a.txt',
    'mappings/name': 'm',
    'projections/name': 'premis',
    'enrichments/name': await fresh.definition('enrichments', definitions.enrichments),
    'aggregations/name': await fresh.definition('aggregations', definitions.aggregations),
    'sources/name': await fresh.definition('sources', definitions.sources),
    name: 'people',
    vocabulary: 'people',
    annotationId: await fresh.annotation(object),
    code: 'MNK',
    dataSetId: 'MNK',
    localId: '1',
    resourceId: '1',
    sha256: run.original.sha256,
    requestId: await fresh.ingest(),
    version: '1',
    revision: '1',
    part: '1',
    partId: '1',
  };
  return { vault, admin, fresh, idOf, parameters, payload, definitions, person, object, entity };
}

export type World = Awaited<ReturnType<typeof worldIn>>;

export function pathOf(template: string, { at = {}, query = '' }: Call, usual: Record<string, string>) {
  const fill = (segment: string, index: number, all: string[]) => {
    const name = segment.replace(':', '');
    return /^[:*]/.test(segment) ? (at[name] ?? usual[`${all[index - 1]}/${name}`] ?? usual[name]) : segment;
  };
  return `${template.split('/').map(fill).join('/')}?${query}`;
}
