import { readdir, readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { shippedFile } from '#libs/release';
import type { JsonObject } from '#libs/vault';

export const BUILT_IN_PREFIX = 'hv-';
export const CORE_FORMAT = 'hv-core';
export const ENTITY_FORMAT = 'hv-entity';

export async function builtInFormats(): Promise<{ name: string; schema: JsonObject }[]> {
  const folder = shippedFile('vault-schema', 'formats');
  const files = (await readdir(folder)).filter((file) => file.endsWith('.json')).sort();
  return Promise.all(
    files.map(async (file) => ({
      name: basename(file, '.json'),
      schema: JSON.parse(await readFile(join(folder, file), 'utf8')) as JsonObject,
    })),
  );
}
