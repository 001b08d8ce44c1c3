import { isJsonObject, type Json, type JsonObject } from '#libs/vault';
import { CORE_FORMAT } from './built-in.js';
import type { Hints } from './hints.js';
import type { Shape } from './shape.js';

/** A value that some view has been asked to show. */
export interface HintedValue {
  /** Property names from the top of the body, without the indexes of lists. */
  readonly path: readonly string[];
  readonly hints: Hints;
  readonly text: string;
  readonly type: 'string' | 'number' | 'boolean';
  /** The object in the manner of a core value, `{value, lang, iri, role...}`, that the text stood in. */
  readonly described?: JsonObject;
}

/** In the order of the body. `x-search` on an object covers all that is within it. */
export function hintedValuesOf(body: JsonObject, shape: Shape): HintedValue[] {
  const found: HintedValue[] = [];

  const visit = (value: Json, place: Shape, path: readonly string[], searched: boolean): void => {
    if (value === null) return;
    if (Array.isArray(value)) return value.forEach((item) => visit(item, place, path, searched));

    const hints = searched ? { ...place.hints, search: true } : place.hints;
    const isHinted = hints.search || hints.facet || hints.rights || hints.rdf.length > 0;
    if (!isJsonObject(value)) {
      const type =
        typeof value === 'boolean' ? 'boolean' : typeof value === 'number' || place.numeric ? 'number' : 'string';
      if (isHinted) found.push({ path, hints, text: String(value).trim(), type });
      return;
    }

    const text = isHinted && path.length > 0 && typeof value.value === 'string' ? value.value.trim() : undefined;
    if (text !== undefined) found.push({ path, hints, text, type: 'string', described: value });
    for (const [name, child] of Object.entries(value)) {
      const isDetail = text !== undefined && DETAILS.has(name);
      visit(child, place.property(name), [...path, name], hints.search && !isDetail);
    }
  };

  visit(body, shape, [], false);
  return found.filter(({ text }) => text !== '');
}

export const DETAILS = new Set(['value', 'lang', 'iri', 'role', 'qualifier', 'earliest', 'latest']);

/** What a value is called as a facet and in a query. A filter splits at its first colon, so the name cannot hold one. */
export function fieldNameOf(format: string, { path }: Pick<HintedValue, 'path'>): string {
  return (format === CORE_FORMAT ? path : [format, ...path]).join('.').replaceAll(':', '_');
}
