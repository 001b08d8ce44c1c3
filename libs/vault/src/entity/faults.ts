import { isBackwards } from '../dating.js';
import type { Fault } from '../refusal.js';
import type { EntityDescription } from './description.js';
import { whyNoIdentifier } from './identifiers.js';
import { datingsIn, partiesIn } from './parts.js';

type Parts = Partial<EntityDescription>;

const at = (pointer: string, detail: string | false | undefined): Fault[] => (detail ? [{ pointer, detail }] : []);

/**
 * Every rule that a description of the right shape breaks. The shape is for the format hv-entity to judge, and
 * `readDescription` in libs/formats asks both.
 */
export function faultsOfDescription(description: Parts): Fault[] {
  return [
    ...faultsOfNames(description),
    ...(description.identifiers ?? []).flatMap((each, index) =>
      at(`/identifiers/${index}/value`, whyNoIdentifier(each)),
    ),
    ...datingsIn(description).flatMap(({ pointer, part }) =>
      at(pointer, isBackwards(part) && 'must not have its earliest bound after its latest'),
    ),
    ...faultsOfCoordinates(description),
    ...partiesIn(description).flatMap(({ pointer, part: { entity, name, iri } }) =>
      at(pointer, !(entity ?? name ?? iri) && 'must say who or what had the role'),
    ),
  ];
}

function faultsOfNames({ class: kind, names = [] }: Parts): Fault[] {
  const firsts = new Map<string, string>();
  return names.flatMap(({ main, rules, lang, preferred, hidden }, index) => {
    if (!preferred) return [];
    if (hidden) return at(`/names/${index}/hidden`, 'must not be set for a preferred name');

    const scope = kind === 'concept' && lang ? `under ${rules} in the language ${lang}` : `under ${rules}`;
    const first = firsts.get(scope.toLowerCase());
    if (first === undefined) firsts.set(scope.toLowerCase(), main);
    return at(`/names/${index}/preferred`, first && `makes a second preferred name ${scope}, after "${first}"`);
  });
}

/** Any class may have them, as a castle does. */
function faultsOfCoordinates({ coordinates }: Parts): Fault[] {
  if (!coordinates) return [];
  const within = (axis: keyof typeof coordinates, most: number): Fault[] =>
    at(`/coordinates/${axis}`, !(Math.abs(coordinates[axis]) <= most) && `must be from -${most} to ${most} degrees`);
  return [...within('latitude', 90), ...within('longitude', 180)];
}
