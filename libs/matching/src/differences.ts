/** One way in which a text differs from a name. The score is the product of the factors. */
export interface Difference {
  readonly factor: number;
  readonly words: string;
  /** Whether it stands even if the dates agree. */
  readonly isGrave?: boolean;
}

const mild = (factor: number, words: string): Difference => ({ factor, words });
const grave = (factor: number, words: string): Difference => ({ factor, words, isGrave: true });

/** By itself, each of those from 0.9 up leaves a match confident. */
export const DIFFERENCES = {
  spelling: mild(0.99, 'case, diacritics or punctuation differ'),
  inversion: mild(0.99, 'one of them is inverted'),
  titles: mild(0.99, 'titles differ'),
  unqualified: mild(0.99, 'the text lacks the qualifier'),
  particles: mild(0.95, 'particles differ'),
  spacing: mild(0.95, 'words are joined or split'),
  someInitials: mild(0.95, 'a forename is given by its initial'),
  inflection: mild(0.95, 'it is inflected'),
  order: mild(0.94, 'the words are in another order'),
  initials: mild(0.94, 'the forenames are given by their initials'),
  slip: mild(0.94, 'one letter differs'),
  partlyQualified: mild(0.88, 'the qualifiers agree only in part'),
  oneInitial: mild(0.85, 'the forename is given by its initial alone'),
  middleNames: mild(0.85, 'one of them has more forenames'),
  doubtfulSlip: mild(0.85, 'one letter differs, which may make another name'),
  doubtfulInflection: mild(0.85, 'it may be inflected, or another word'),
  unmarked: mild(0.85, 'only one of them has an addition such as "the Elder" or "of Bath"'),
  otherQualifier: grave(0.85, 'the text has a qualifier that the name lacks'),
  otherWord: grave(0.8, 'one letter differs, which may make another word'),
  stem: grave(0.75, 'the words only share a stem'),
  doubt: grave(0.75, 'one of them has a question mark'),
  firstName: grave(0.7, 'one of them lacks the first forename'),
  surnameOnly: grave(0.65, 'only the surname agrees'),
  qualifiers: grave(0.65, 'the qualifiers differ'),
  relative: grave(0.6, 'their additions, such as "the Elder" or "of Bath", differ'),
} as const;

export const attributed = (words: string): Difference => grave(0.7, `"${words}" may mean somebody else`);

export const overlapping = (share: number): Difference => grave(0.3 + 0.45 * share, 'only some of the words agree');

export function productOf(differences: readonly Difference[]): number {
  return differences.reduce((product, { factor }) => product * factor, 1);
}

export function ofQualifiers(text: readonly string[], name: readonly string[]): Difference[] {
  if (text.length === 0) return name.length === 0 ? [] : [DIFFERENCES.unqualified];
  if (name.length === 0) return [DIFFERENCES.otherQualifier];
  const [fewer, more] = text.length < name.length ? [text, name] : [name, text];
  if (!fewer.every((word) => more.includes(word))) return [DIFFERENCES.qualifiers];
  return more.every((word) => fewer.includes(word)) ? [] : [DIFFERENCES.partlyQualified];
}
