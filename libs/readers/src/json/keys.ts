import type { JsonObject } from '#libs/vault';
import type { Select } from '../mapping/apply.js';
import { listed } from '../mapping/wording.js';
import { UnreadableFile } from '../reader.js';
import type { JsonFile } from './json-file.js';
import { leavesOf, pointerIn, stepsOf, textsAt } from './pointer.js';

export const selectIn =
  (record: JsonObject): Select =>
  (pointer) =>
    textsAt(record, stepsOf(pointer));

/** A key may be rare, so the file is read until each has been seen. One that no record has is taken for a slip. */
export async function pointersFor(file: JsonFile, names: readonly string[]): Promise<Map<string, string>> {
  const pointers = new Map<string, string>();
  let missing = [...new Set(names)];
  let first: JsonObject | undefined;
  for await (const item of file.items()) {
    if (!('written' in item)) continue;
    first ??= item.written;
    for (const name of missing) {
      const pointer = pointerIn(item.written, name);
      if (pointer !== undefined) pointers.set(name, pointer);
    }
    missing = missing.filter((name) => !pointers.has(name));
    if (missing.length === 0) return pointers;
  }
  throw new UnreadableFile(`no record has ${listed(missing)}. ${keysIn(first ?? {})}`);
}

export function keysIn(first: JsonObject): string {
  return `The first record has ${listed(leavesOf(first).map(({ selector }) => selector)) || 'no keys'}.`;
}
