import { hash } from 'node:crypto';
import { canonicalOf } from './canonical.js';

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** SHA-256 of the value's RFC 8785 form, so the order of keys and the spelling of numbers make no difference. */
export function hashDiffOf(value: object): string {
  return hash('sha256', canonicalOf(value));
}

/** An RFC 6901 pointer to the given path. */
export function pointerTo(...path: (string | number)[]): string {
  return path.map((step) => `/${String(step).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
}
