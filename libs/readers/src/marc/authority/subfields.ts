import { LOCAL_SUBFIELD, type LocalKey } from '#libs/marc-authority';
import type { Dating } from '#libs/vault';
import { possibleBounds } from '../../core-builder.js';
import { textsOf } from '../fields.js';
import type { DataField } from '../record.js';

/** What the vault's own export has put where MARC has no place for it. */
export function localIn(field: DataField, key: LocalKey): string | undefined {
  return textsOf(field, LOCAL_SUBFIELD)
    .find((text) => text.startsWith(`${key}:`))
    ?.slice(key.length + 1)
    .trim();
}

export function periodIn(field: DataField): Dating | undefined {
  const value = localIn(field, 'period');
  const bounds = possibleBounds({ earliest: localIn(field, 'earliest'), latest: localIn(field, 'latest') });
  return value ? { value, ...bounds } : undefined;
}

/** "(DE-588)118578847" */
export function controlNumberIn(text: string): { file?: string; number: string } {
  const [, file, number = text] = /^\(([^()]+)\) *(.+)$/.exec(text) ?? [];
  return { file, number };
}
