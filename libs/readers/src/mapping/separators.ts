import type { CoreField } from '#libs/vault';

/** A comma is never one: it also stands within a name, as in "Ruiz, Ana". */
const SEPARATORS = ['||', '|', ';'];
/** Fields of short terms. In the others a semicolon is punctuation, and only a bar makes a list. */
const TERM_FIELDS: readonly CoreField[] = ['creator', 'contributor', 'place', 'type', 'subject', 'language'];
const PROSE_FIELDS: readonly CoreField[] = ['title', 'description'];
const LONGEST_TERM = 100;
const LEAST_SHARE_WITH_SEMICOLONS = 0.05;

/** What separates the values of a field, if they plainly are lists. */
export function separatorIn(field: CoreField, texts: readonly string[]): string | undefined {
  if (PROSE_FIELDS.includes(field)) return undefined;
  return SEPARATORS.find((separator) => {
    const lists = texts.filter((text) => text.includes(separator));
    if (lists.length === 0) return false;
    if (separator !== ';') return true;
    return (
      TERM_FIELDS.includes(field) &&
      lists.length >= LEAST_SHARE_WITH_SEMICOLONS * texts.length &&
      lists.every(splitsCleanly)
    );
  });
}

/** A semicolon may also end an entity, or stand in an address or between brackets. */
function splitsCleanly(text: string): boolean {
  const parts = text.split(';');
  return parts.every((part, index) => {
    const goesOn = /^\S/.test(parts[index + 1] ?? '');
    const isCut = /\([^)]*$|&#?\w+$/.test(part.slice(-LONGEST_TERM)) || (goesOn && part.includes('://'));
    return part.length <= LONGEST_TERM && !isCut;
  });
}
