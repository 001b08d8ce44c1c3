import { expect, it, vi } from 'vitest';
import { builtInFormats } from '#libs/formats';
import type { Vault } from '#libs/streams';
import { EMPTY_REGISTRY, entityIdOf } from '#libs/vault';
import { ExtendEntities, ExtendEntitiesHandler } from './extend-entities.js';

const formats = (await builtInFormats()).map(
  ({ name, schema }) => [name, [{ name, schema, version: 1, hashDiff: '', registeredAt: '' }]] as const,
);
const registry = { ...EMPTY_REGISTRY, formats: EMPTY_REGISTRY.formats.merge(formats) };
const description = { class: 'concept', subclass: 'topic', names: [{ main: 'oils', rules: 'RDA', preferred: true }] };
const links = new Map([['broader', { type: 'broader', target: entityIdOf('arts', 'paintings') }]]);

async function readingsFor(properties: string[], leaving = new AbortController().signal): Promise<number> {
  const load = vi.fn<(id: string) => Promise<object>>(async (id) => ({ id, description, links }));
  const handler = new ExtendEntitiesHandler({ survivor: load } as unknown as Vault);
  const extend = JSON.stringify({ ids: [entityIdOf('arts', 'oils')], properties: properties.map((id) => ({ id })) });
  await handler.execute(new ExtendEntities(registry, extend, leaving));
  return load.mock.calls.length;
}

it('reads the log no more often for a property that is repeated', async () => {
  const once = await readingsFor(['broader']);
  expect(once).toBeGreaterThan(await readingsFor(['name']));
  expect(await readingsFor(Array(50).fill('broader'))).toBe(once);
});

it('stops when nobody waits for the answer', async () => {
  await expect(readingsFor(['name'], AbortSignal.abort(new Error('gone')))).rejects.toThrow('gone');
});
