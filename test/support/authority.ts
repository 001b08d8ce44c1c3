import { expect } from 'vitest';
import { builtInFormats, Format, readDescription } from '#libs/formats';
import { linkTypesOf } from '#libs/link-types';
import { readEntries } from './reading.js';

const catalogue = builtInFormats().then(
  (formats) =>
    new Map(
      formats.map(({ name, schema }) => [
        name,
        new Format(name, [{ name, schema, version: 1, hashDiff: '', registeredAt: '' }]),
      ]),
    ),
);

/** Reads as an import does, and checks each entity against its schema and against the rules of the domain. */
export async function readEntityEntries(...given: Parameters<typeof readEntries>) {
  const [entries, formats, types] = [await readEntries(...given), await catalogue, linkTypesOf('entity')];
  const faults = entries.flatMap(({ entity }) => {
    if (!entity) return [];
    const { localId, description, relations = [] } = entity;
    return [
      ...readDescription(description, formats).faults,
      ...relations.filter(({ type }) => !types.includes(type)),
      ...(description.names.some(({ preferred }) => preferred) ? [] : ['no preferred name']),
    ].map((fault) => ({ localId, fault }));
  });
  expect(faults.slice(0, 5)).toEqual([]);
  return entries;
}

export async function readEntities(...given: Parameters<typeof readEntries>) {
  return (await readEntityEntries(...given)).flatMap(({ entity }) => entity ?? []);
}
