import type { EntityDescription, Name } from './description.js';

export const USUAL_RULES = 'RDA';

/** Whose eyes a name is chosen for. Each list has the most wanted first. */
export interface Preference {
  readonly rules?: readonly string[];
  readonly languages?: readonly string[];
}

/** "Matejko, Jan" */
export const plainFormOf = ({ main, secondary }: Name): string => (secondary ? `${main}, ${secondary}` : main);

/** "Matejko, Jan (1838-1893)" */
export function fullFormOf(name: Name): string {
  const { topical, geographic, chronological } = name.qualifiers ?? {};
  const qualifiers = [topical, geographic, chronological].filter(Boolean).join('; ');
  return qualifiers ? `${plainFormOf(name)} (${qualifiers})` : plainFormOf(name);
}

/** A preferred name before a variant, then by rule set, then by language, and then the first. */
export function chosenNameOf({ names }: Pick<EntityDescription, 'names'>, preference: Preference = {}): Name {
  const { rules = [USUAL_RULES], languages = ['en'] } = preference;
  const placeIn = (wanted: readonly string[], given = ''): number => {
    const place = wanted.findIndex((each) => each.toLowerCase() === given.toLowerCase());
    return place < 0 ? wanted.length : place;
  };
  const standingOf = ({ preferred, hidden }: Name): number => (preferred ? 0 : hidden ? 2 : 1);
  const languageOf = ({ lang }: Name): string | undefined => lang?.split('-')[0];
  const [chosen] = names.toSorted(
    (a, b) =>
      standingOf(a) - standingOf(b) ||
      placeIn(rules, a.rules) - placeIn(rules, b.rules) ||
      placeIn(languages, languageOf(a)) - placeIn(languages, languageOf(b)),
  );
  if (!chosen) throw new RangeError('An entity has at least one name.');
  return chosen;
}

export const labelOf = (description: Pick<EntityDescription, 'names'>, preference?: Preference): string =>
  fullFormOf(chosenNameOf(description, preference));
