import { isJsonObject, type Json, type JsonObject } from '#libs/vault';
import type { Reading } from './format.js';
import { DETAILS, fieldNameOf } from './hinted-values.js';
import type { Shape } from './shape.js';

/** A public text of a body, whether or not a view has been asked to show it. */
export interface FieldValue {
  readonly field: string;
  readonly text: string;
  /** The object in the manner of a core value that the text stood in. */
  readonly described?: JsonObject;
  readonly vocabulary?: string;
}

/** In the order of the body. */
export function fieldValuesOf({ format, publicBody, shape }: Reading): FieldValue[] {
  const visit = (value: Json, place: Shape, path: readonly string[]): FieldValue[] => {
    if (Array.isArray(value)) return value.flatMap((item) => visit(item, place, path));
    const found = (text: string, described?: JsonObject): FieldValue[] => {
      const vocabulary = place.hints.vocabulary ?? (described && place.property('value').hints.vocabulary);
      return text ? [{ field: fieldNameOf(format, { path }), text, described, vocabulary }] : [];
    };
    const isTied = (name: string): boolean => name !== 'value' && place.property(name).hints.vocabulary !== undefined;
    if (!isJsonObject(value)) return found(String(value ?? '').trim());

    const text = path.length > 0 && typeof value.value === 'string' ? value.value.trim() : undefined;
    const below = Object.entries(value)
      .filter(([name]) => text === undefined || !DETAILS.has(name) || isTied(name))
      .flatMap(([name, child]) => visit(child, place.property(name), [...path, name]));
    return [...found(text ?? '', value), ...below];
  };
  return visit(publicBody, shape, []);
}
