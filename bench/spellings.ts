// Other ways to write an artist's name. They are generated, and share no code with the matcher.
import { createHash } from 'node:crypto';

export interface Credit {
  /** As the artworks' table has it. */
  readonly name: string;
  /** As the artists' table has them, if it does. */
  readonly dates?: string;
}

export interface Spelling {
  readonly title: string;
  readonly of: (credit: Credit) => string;
  /** Whether it keeps all of a name, or adds dates, so that the target applies to it. */
  readonly isWhole?: boolean;
}

const INVERTED = /^([^,(]+), ([^,]+)(.*)$/;
const TITLE = /^(?:Sir|Dame|Lady|Lord|Count|Rev\.|Prof\.|Dr\.?) /;

const direct = (name: string, shortened = (forenames: string): string => forenames): string =>
  name.replace(
    INVERTED,
    (_, surname: string, forenames: string, rest: string) => `${shortened(forenames)} ${surname}${rest}`,
  );
const initials = (name: string): string =>
  direct(name, (forenames) => forenames.replace(TITLE, '').replace(/(\p{Lu})\p{L}+/gu, '$1.'));
const dated = (name: string, dates?: string): string => (dates ? `${name} (${dates})` : name);

/** A letter is dropped, doubled, replaced or swapped with the next. A digest of the name chooses which, and where. */
function slipped(name: string): string {
  const [where = 0, how = 0, which = 0] = createHash('sha256').update(name).digest();
  const places = Array.from(name.matchAll(/[a-z](?=[a-z])|(?<=[a-z])[a-z]/g), ({ index }) => index);
  const place = places[where % places.length];
  if (place === undefined) return name;
  const [letter, next] = [name.charAt(place), name.charAt(place + 1)];
  const other = 'abcdefghijklmnopqrstuvwxyz'.replace(letter, '').charAt(which % 25);
  const swapped = /[a-z]/.test(next) && next !== letter ? next + letter : other + next;
  const slips = [next, letter + letter + next, other + next, swapped];
  return name.slice(0, place) + slips[how % slips.length] + name.slice(place + 2);
}

export const SPELLINGS: readonly Spelling[] = [
  { title: 'As given', isWhole: true, of: ({ name }) => name },
  { title: 'Direct order', isWhole: true, of: ({ name }) => direct(name) },
  { title: 'Direct, with dates', isWhole: true, of: ({ name, dates }) => dated(direct(name), dates) },
  {
    title: 'Direct, no diacritics',
    isWhole: true,
    of: ({ name }) => direct(name).normalize('NFD').replace(/\p{M}/gu, ''),
  },
  { title: 'Upper case', isWhole: true, of: ({ name }) => name.toUpperCase() },
  { title: 'No comma', isWhole: true, of: ({ name }) => name.replace(',', '') },
  { title: 'Initials, with dates', isWhole: true, of: ({ name, dates }) => dated(initials(name), dates) },
  { title: 'A slip, with dates', isWhole: true, of: ({ name, dates }) => dated(slipped(direct(name)), dates) },
  { title: 'First forename only', of: ({ name }) => direct(name, (all) => all.replace(TITLE, '').replace(/ .*/, '')) },
  { title: 'A slip', of: ({ name }) => slipped(direct(name)) },
  { title: 'Initials', of: ({ name }) => initials(name) },
];
