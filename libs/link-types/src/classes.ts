import type { EntityClass } from '#libs/vault';

type Classes = readonly EntityClass[];

const ACTORS: Classes = ['person', 'family', 'body'];
const PERSONS: Classes = ['person'];

/** By declared name. A type that is not here joins entities of any classes. */
const DEMANDS = new Map<string, { holder?: Classes; target?: Classes; alike?: true }>([
  ['broader', { alike: true }],
  ['memberOf', { holder: ACTORS, target: ['family', 'body'] }],
  ['childOf', { holder: PERSONS, target: PERSONS }],
  ['spouseOf', { holder: PERSONS, target: PERSONS }],
  ['siblingOf', { holder: PERSONS, target: PERSONS }],
  ['createdBy', { target: ACTORS }],
  ['identityOf', { holder: ACTORS, target: ACTORS }],
]);

/** Says why a link of this declared type cannot join entities of these classes, or nothing if it can. */
export function whyNotBetween(type: string, holder: EntityClass, target: EntityClass): string | undefined {
  const { holder: from, target: to, alike } = DEMANDS.get(type) ?? {};
  if (alike && holder !== target) return `${type} joins entities of one class, and these are ${holder} and ${target}`;
  if (from && !from.includes(holder)) return `${type} leads from the class ${from.join(' or ')}, not from ${holder}`;
  if (to && !to.includes(target)) return `${type} leads to the class ${to.join(' or ')}, not to ${target}`;
  return undefined;
}
