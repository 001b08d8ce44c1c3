import { randomUUID } from 'node:crypto';
import { type Aggregation, covers, type HeritageObject, isCoreField, linkKeyOf, type Suggestion } from '#libs/vault';
import { cut } from '#libs/words';
import { signsOf } from './combinations.js';
import type { Profile, Trait } from './profile.js';

const LONGEST_QUOTED = 80;

/**
 * The link that is to be pending from one object to another, if any.
 * @param sharedBy the size of the smallest group that both are in
 */
export function linkBetween(
  definition: Aggregation,
  source: Profile,
  target: Profile,
  sharedBy: number,
): Suggestion | undefined {
  if (!isOpen(definition, source.object, target.object)) return undefined;
  const fields = definition.fields.map((name, index) => {
    const [ours = [], theirs = []] = [source.traits[index], target.traits[index]];
    const shared = sharedOf(ours, theirs);
    const share = (shared.length + sharedOf(theirs, ours).length) / (ours.length + theirs.length);
    return { name, first: shared[0], share };
  });
  if (fields.some(({ first }) => !first)) return undefined;

  const overlap = fields.reduce((sum, { share }) => sum + share, 0) / fields.length;
  const rarity = 1 - (sharedBy - 2) / (2 * definition.maxShared);
  // An annotation may be redacted one day, and then no quotation of it may be left.
  const named = fields.map(({ name, first }) =>
    first && isCoreField(name) ? `${name} "${cut(first.text, LONGEST_QUOTED)}"` : name,
  );
  const others =
    ['No other object has.', 'So has one other object.'][sharedBy - 2] ?? `So have ${sharedBy - 2} other objects.`;
  return {
    proposal: randomUUID(),
    definition: definition.name,
    score: Math.max(1, Math.round(100 * overlap * rarity)) / 100,
    reason: `Both have the same ${new Intl.ListFormat('en-GB').format(named)}. ${others}`,
    link: { type: definition.linkType, target: target.object.id },
  };
}

/** A pair has one proposal of a type at most, at one of its ends, and none once either end has the link. */
function isOpen(definition: Aggregation, source: HeritageObject, target: HeritageObject): boolean {
  const isLinked = ({ links }: HeritageObject, { id }: HeritageObject): boolean =>
    links.has(linkKeyOf({ type: definition.linkType, target: id }));
  const hasProposal = ({ proposals }: HeritageObject, { id }: HeritageObject): boolean =>
    proposals.some(({ link }) => link?.type === definition.linkType && link.target === id);
  if (isLinked(source, target) || isLinked(target, source) || hasProposal(target, source)) return false;

  // Where either end would do, the link leads from the newcomer to the object that was there first.
  const isNewer = `${source.registeredAt} ${source.id}` > `${target.registeredAt} ${target.id}`;
  return !covers(definition, target.institution) || isNewer || hasProposal(source, target);
}

/** Those of our values that agree with one of theirs. */
function sharedOf(ours: readonly Trait[], theirs: readonly Trait[]): Trait[] {
  const bySign = new Map(theirs.flatMap((trait) => signsOf(trait).map((sign) => [sign, trait] as const)));
  return ours.filter((trait) =>
    signsOf(trait).some((sign) => {
      const other = bySign.get(sign);
      return !!other && (sign !== trait.folded || !areNamesakes(trait, other));
    }),
  );
}

/** Whether one vocabulary has been found to hold a different entity for each. */
function areNamesakes(a: Trait, b: Trait): boolean {
  return [...a.meanings].some(([scheme, iri]) => scheme !== '' && (b.meanings.get(scheme) ?? iri) !== iri);
}
