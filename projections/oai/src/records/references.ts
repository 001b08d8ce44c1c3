import type { PublicObject } from '#libs/access';
import { entityIriOf } from '#libs/vault';
import { uriOf } from '../uri.js';
import { fieldStatementsOf } from './statements.js';
import { DC_ELEMENTS, ONLY_TEXT } from './terms.js';

/** The term that a text of a record has been matched with. */
export interface Reference {
  readonly property: string;
  readonly iri: string;
}

/**
 * Only what the accepted matches add to a record, each once and in a fixed order, so that these differ exactly when
 * the record does. A merged entity keeps its IRI, which redirects.
 *
 * @param baseUrl may be left out where records are only compared
 */
export function referencesOf(object: PublicObject, baseUrl = ''): Reference[] {
  if (object.matches.length === 0) return [];
  const statements = fieldStatementsOf(object).filter(
    ({ property }) => DC_ELEMENTS.has(property) && !ONLY_TEXT.includes(property),
  );

  const found = new Map<string, Reference>();
  for (const { field, text, entity, iri: outside } of object.matches) {
    const iri = entity ? entityIriOf(baseUrl, entity) : uriOf(outside);
    if (!iri) continue;
    const isTerm = (given?: string): boolean =>
      entity ? !!given?.endsWith(entityIriOf('', entity)) : uriOf(given) === iri;
    for (const { property } of statements.filter((each) => each.field === field && each.value.trim() === text)) {
      const isThere = statements.some((each) => each.property === property && isTerm(each.iri));
      if (!isThere) found.set(`${property} ${entity ?? iri}`, { property, iri });
    }
  }
  return [...found].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, reference]) => reference);
}
