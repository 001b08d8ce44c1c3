import type { Json, JsonObject } from '#libs/vault';

export type Loose = Json | undefined | readonly Loose[] | { readonly [name: string]: Loose };

/** The body without whatever is absent, blank or empty, at any depth. */
export function compact(body: Readonly<Record<string, Loose>>): JsonObject {
  return (compacted(body) ?? {}) as JsonObject;
}

function compacted(value: Loose): Json | undefined {
  if (typeof value === 'string') return value.trim() === '' ? undefined : value;
  if (typeof value !== 'object' || value === null) return value ?? undefined;
  const parts = Object.entries(value).flatMap(([name, part]: [string, Loose]) => {
    const left = compacted(part);
    return left === undefined ? [] : [[name, left] as const];
  });
  if (parts.length === 0) return undefined;
  return Array.isArray(value) ? parts.map(([, part]) => part) : Object.fromEntries(parts);
}
