import { Readable } from 'node:stream';
import { expect, it } from 'vitest';
import { builtInFormats } from '#libs/formats';
import type { Entry, SourceEntity } from '#libs/readers';
import { EMPTY_REGISTRY, type EntityDescription } from '#libs/vault';
import { checked } from './checks.js';

const formats = (await builtInFormats()).map(
  ({ name, schema }) => [name, [{ name, schema, version: 1, hashDiff: '', registeredAt: '' }]] as const,
);
const registry = { ...EMPTY_REGISTRY, formats: EMPTY_REGISTRY.formats.merge(formats) };
const NAME = { main: 'Kraków', rules: 'RDA', preferred: true };

async function judged(parts: Partial<EntityDescription>, relations?: SourceEntity['relations']): Promise<Entry[]> {
  const description: EntityDescription = { class: 'place', subclass: 'place', names: [NAME], ...parts };
  return Readable.from(
    checked(Readable.from([{ line: 7, entity: { localId: 'k', description, relations } }]), registry),
  ).toArray();
}

it('stores a description as the API would', async () => {
  const [{ entity }] = await judged({ identifiers: [{ scheme: 'VIAF', value: 'http://viaf.org/viaf/123' }] });
  expect(entity?.description.identifiers).toEqual([{ scheme: 'viaf', value: '123' }]);
});

it.each<[string, ...Parameters<typeof judged>]>([
  ['/coordinates/latitude', { coordinates: { latitude: 91, longitude: 0 } }],
  ['a second preferred name', { names: [NAME, { ...NAME, main: 'Cracow' }] }],
  ['"near" is no type of relation', {}, [{ type: 'near', localId: 'w' }]],
  [
    '/relations/0/period',
    {},
    [{ type: 'partOf', localId: 'w', period: { value: 'never', earliest: 1900, latest: 1800 } }],
  ],
])('rejects a record by its place for %s', async (cause, ...given) => {
  expect(await judged(...given)).toEqual([{ line: 7, rejectedId: 'k', rejection: expect.stringContaining(cause) }]);
});
