import type { Subfield } from './field.js';

/** $w/0 of a 5XX. It tells what the other heading is to this one. */
const CODES: ReadonlyMap<string, string> = new Map([
  ['g', 'broader'],
  ['h', 'narrower'],
  ['a', 'successorOf'],
  ['b', 'predecessorOf'],
  ['t', 'partOf'],
]);

/** For each type of link, what its target is called. The first is the one that is written. */
const DESIGNATORS: Readonly<Record<string, readonly string[]>> = {
  broader: ['Broader term', 'termin szerszy', 'termin nadrzędny'],
  narrower: ['Narrower term', 'termin węższy', 'termin podrzędny'],
  partOf: ['Part of', 'hierarchical superior', 'hierarchical-parent', 'contained in', 'jednostka nadrzędna'],
  hasPart: ['Has part', 'hierarchical subordinate', 'hierarchical-child', 'container of', 'jednostka podrzędna'],
  memberOf: ['Member of', 'corporate body', 'family', 'employer'],
  hasMember: ['Member', 'family member', 'employee', 'członek'],
  childOf: ['Parent', 'father', 'mother', 'child of', 'ojciec', 'matka'],
  parentOf: ['Child', 'son', 'daughter', 'parent of', 'syn', 'córka'],
  spouseOf: ['Spouse', 'husband', 'wife', 'spouse of', 'mąż', 'żona'],
  siblingOf: ['Sibling', 'brother', 'sister', 'sibling of', 'brat', 'siostra'],
  successorOf: ['Predecessor', 'temporal-earlier', 'successor of', 'nazwa poprzednia'],
  predecessorOf: ['Successor', 'temporal-later', 'predecessor of', 'nazwa następna'],
  createdBy: ['Creator', 'author', 'artist', 'composer', 'architect', 'founder', 'autor', 'założyciel'],
  creatorOf: ['Creator of', 'author of', 'founder of', 'founded corporate body'],
  identityOf: ['Real identity', 'nazwa właściwa'],
  hasIdentity: ['Alternate identity', 'pseudonym', 'pseudonim'],
};

const TYPES = new Map(
  Object.entries(DESIGNATORS).flatMap(([type, words]) => words.map((word) => [word.toLowerCase(), type] as const)),
);

export const linkTypeCodedAs = (control: string): string | undefined => CODES.get(control.charAt(0));

/** The type of a link whose target has this role, as in "Father:" or "Contained in (work)". */
export function linkTypeDesignatedBy(designator: string): string | undefined {
  return TYPES.get(
    designator
      .toLowerCase()
      .replace(/\([^()]*\)|:/g, '')
      .trim(),
  );
}

/** @param type that of a link, or any other role */
export function subfieldsOfRelationship(type: string): Subfield[] {
  if (type === 'related') return [];
  // The code for a parent body would be wrong for a part of anything else.
  const [code] = [...CODES].find(([, coded]) => coded === type && type !== 'partOf') ?? [];
  if (code) return [['w', code]];
  return [
    ['w', 'r'],
    ['i', Object.hasOwn(DESIGNATORS, type) ? DESIGNATORS[type]?.[0] : type],
  ];
}
