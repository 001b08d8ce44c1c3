import { hashDiffOf, type JsonObject } from '../json.js';
import type { RegistryEvent } from './events.js';
import type { Registry } from './state.js';

/** A schema that differs from the newest one under its name is the next version, even if an older one had it. */
export function registerFormat(
  registry: Registry,
  { name, schema }: { name: string; schema: JsonObject },
): RegistryEvent[] {
  const newest = registry.formats.get(name)?.at(-1);
  const hashDiff = hashDiffOf(schema);
  if (hashDiff === newest?.hashDiff) return [];
  return [{ type: 'FormatRegistered', data: { name, version: (newest?.version ?? 0) + 1, schema, hashDiff } }];
}
