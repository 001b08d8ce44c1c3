import { type LinkName, Refusal } from '#libs/vault';
import { DECLARED_LINK_TYPES, type HubKind, inverseOf, linkTypesOf } from './declared.js';

/** A link under its declared name, and the hub whose stream holds it. */
export interface LinkPlace extends LinkName {
  readonly holder: string;
}

/**
 * Where the link that the subject sees under this name is stored: with the subject for a declared name, and with the
 * target for an inverse one. A symmetric link may be at either end. It is stated where it stands already, or else in
 * the first place, and it is ended in both.
 */
export function placesOfLink(kind: HubKind, subject: string, { type, target }: LinkName): [LinkPlace, ...LinkPlace[]] {
  const inverse = inverseOf(type);
  const known = linkTypesOf(kind);
  if (!inverse || !known.includes(type))
    throw new Refusal('invalid', `An ${kind} has no links of the type "${type}". Choose from ${known.join(', ')}.`);
  if (subject === target) throw new Refusal('invalid', `An ${kind} cannot be linked to itself.`);

  const here = { holder: subject, type, target };
  const there = { holder: target, type: inverse, target: subject };
  if (inverse === type) return [here, there];
  return [DECLARED_LINK_TYPES.has(type) ? here : there];
}
