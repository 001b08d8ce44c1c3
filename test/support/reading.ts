import { readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { Readable } from 'node:stream';
import { expect } from 'vitest';
import { scratchFile } from '#libs/files';
import { builtInFormats, Format, readCore } from '#libs/formats';
import { DeliveredFile, type Entry, type ReadOptions } from '#libs/readers';

export function deliveredFile(file: string | Uint8Array, options: ReadOptions = {}, chunkSize = 65_536) {
  const bytes = Buffer.from(file);
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, n) =>
    bytes.subarray(n * chunkSize, (n + 1) * chunkSize),
  );
  const content = { source: () => Readable.from(chunks), bytes: bytes.length };
  return new DeliveredFile(content, options, () => scratchFile(tmpdir()));
}

const builtIn = builtInFormats().then(
  (formats) =>
    new Map(
      formats.map(({ name, schema }) => [
        name,
        new Format(name, [{ name, schema, version: 1, hashDiff: '', registeredAt: '' }]),
      ]),
    ),
);

/** Reads as an import does, and checks each core, and each kept record in a built-in format, against its schema. */
export async function readEverything(...given: Parameters<typeof deliveredFile>) {
  const [entries, catalogue] = [[] as Entry[], await builtIn];
  for await (const entry of deliveredFile(...given).entries()) entries.push(entry);
  const faults = entries.flatMap(({ record }) => {
    if (!record) return [];
    const { localId, core, format, record: body, kept } = record;
    const ofBody = format.startsWith('hv-') ? (catalogue.get(format)?.faultsOf(body, kept) ?? ['no such format']) : [];
    return [...readCore(core, catalogue).faults, ...ofBody].map((fault) => ({ localId, fault }));
  });
  expect(faults.slice(0, 5)).toEqual([]);
  return entries;
}

/** Without the choices. */
export async function readEntries(...given: Parameters<typeof deliveredFile>) {
  return (await readEverything(...given)).filter(({ choice }) => !choice);
}

export async function readRecords(...given: Parameters<typeof deliveredFile>) {
  return (await readEntries(...given)).flatMap(({ record }) => record ?? []);
}

export const readRecordsAt = (path: string, options?: ReadOptions) => readRecords(readFileSync(path), options);

/** What anyone may see of a kept record. */
export async function publicBodyOf({ format, record, kept }: NonNullable<Entry['record']>) {
  return (await builtIn).get(format)?.read(record, kept)?.publicBody;
}
