// The client is written by hand, so it is held against the OpenAPI description.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, it } from 'vitest';
import { VaultClient } from '#libs/client';
import { shippedFile } from '#libs/release';
import { ok } from '#test/http';
import { newFolder } from '#test/scratch';
import { NOTE_SCHEMA, sharedVault } from '#test/vault';
import { all, standIn } from './stand-in.js';

const vault = sharedVault();
const UNDESCRIBED_HEADERS = ['accept', 'authorization', 'connection', 'content-length', 'content-type', 'host'];

/** Each method with every option that it has, and the type of what its route answers. */
function callsOf(client: VaultClient) {
  const name = { institution: 'MNK', localId: '1' };
  const annotation = { format: 'note', body: { text: 'A note' }, hold: false, key: 'k' };
  const criteria = {
    q: 'a',
    filter: ['type:b'],
    from: 1,
    to: 2,
    expand: false,
    lang: 'pl',
    sort: 'title',
    facetLimit: 1,
    limit: 1,
  } as const;
  let [id, noteId, minPosition] = ['', '', ''];
  const calls: [keyof VaultClient, string, () => Promise<unknown>][] = [
    ['addFormat', 'FormatReceipt', () => client.addFormat({ name: 'note', schema: NOTE_SCHEMA, notes: 'First' })],
    [
      'putObject',
      'Receipt',
      async () =>
        ({ id, position: minPosition } = await client.putObject(name, { core: { title: 'A' }, dataset: 'MNK' })),
    ],
    [
      'postAnnotation',
      'AnnotationReceipt',
      async () => ({ id: noteId } = await client.postAnnotation(id, annotation, { ifRevision: 1 })),
    ],
    [
      'reviseAnnotation',
      'AnnotationReceipt',
      () => client.reviseAnnotation(id, noteId, { body: { text: 'B' }, hold: true }, { ifRevision: 2 }),
    ],
    ['retractAnnotation', 'AnnotationReceipt', () => client.retractAnnotation(id, noteId, { ifRevision: 3 })],
    ['postAnnotations', 'string', () => all(client.postAnnotations([{ ...name, ...annotation }]))],
    ['getObject', 'VaultObject', () => client.getObject(id, { revision: 1 })],
    ['getObject', 'VaultObject', () => client.getObject(name, { asOf: '2999-01-01' })],
    ['objects', 'Page<VaultObject>', () => all(client.objects({ ...name, minPosition }))],
    ['history', 'Page<VaultEvent>', () => all(client.history(id))],
    ['events', "Omit<Page<VaultEvent>, 'total'>", () => client.events(minPosition).next()],
    ['search', 'SearchResult', () => client.search({ ...criteria, minPosition })],
    ['hits', 'SearchResult', () => all(client.hits({ like: id }))],
    ['withdrawObject', 'Receipt', () => client.withdrawObject(id, { reason: 'Sold', ifRevision: 5 })],
  ];
  return calls;
}

it('sends only what the description offers, and has types that its examples fill exactly', async () => {
  const { paths, components } = await ok(vault.anyone.get('/openapi.json'));
  const proxy = await standIn(vault.url());
  const calls = callsOf(new VaultClient({ url: proxy.url, key: vault.admin.key }));
  expect(new Set(['constructor', ...calls.map(([method]) => method)])).toEqual(
    new Set(Object.getOwnPropertyNames(VaultClient.prototype)),
  );

  const declarations: string[] = [];
  for (const [method, type, call] of calls) {
    await call();
    const [request] = proxy.requests.splice(0);
    if (!request) throw new Error(`${method} sent nothing.`);
    const template = Object.keys(paths).find((path) =>
      new RegExp(`^${path.replace(/{\w+}/g, '[^/]+')}$`).test(request.url.pathname),
    );
    const { parameters = [], requestBody, responses } = paths[template ?? ''][request.method.toLowerCase()];
    const offered = parameters.map(({ name }: { name: string }) => name);
    expect([...offered, ...UNDESCRIBED_HEADERS], method).toEqual(
      expect.arrayContaining([...request.url.searchParams.keys(), ...Object.keys(request.headers)]),
    );

    const schema =
      components.schemas[requestBody?.content[request.headers['content-type'] ?? ''].schema.$ref?.split('/').at(-1)];
    expect(Object.keys(schema ? JSON.parse(request.body) : {}).sort(), method).toEqual(
      Object.keys(schema?.properties ?? {}).sort(),
    );
    const [{ example }] = Object.values<{ example: unknown }>(responses[200].content) as [{ example: unknown }];
    declarations.push(`export const answer${declarations.length}: ${type} = ${JSON.stringify(example)};`);
  }

  const problem = paths['/v1/search'].get.responses.default.content['application/problem+json'].example;
  const types = 'AnnotationReceipt, FormatReceipt, Page, Problem, Receipt, SearchResult, VaultEvent, VaultObject';
  const file = join(await newFolder(), 'answers.ts');
  const source = shippedFile('libs', 'client', 'src', 'types.js');
  await writeFile(
    file,
    [
      `import type { ${types} } from ${JSON.stringify(source)};`,
      `export const problem: Problem = ${JSON.stringify(problem)};`,
      ...declarations,
    ].join('\n'),
  );
  const program = ts.createProgram([file], { strict: true, types: [], lib: ['lib.es5.d.ts'] });
  expect(
    ts.getPreEmitDiagnostics(program).map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' ')),
  ).toEqual([]);
});
