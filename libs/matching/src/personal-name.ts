import { ATTRIBUTION, GENERATIONS, HONOURS, OCCUPATIONS, PARTICLES, TITLES } from './name-words.js';
import type { Reading } from './reading.js';

/** A reading on the supposition that it names a person. */
export interface PersonalName {
  /** Forenames and surnames in direct order. */
  readonly core: readonly string[];
  readonly isInverted: boolean;
  readonly titles: string;
  readonly particles: string;
  readonly generation?: string;
  /** Such as "of Bath". */
  readonly epithet: readonly string[];
  readonly qualifiers: readonly string[];
  /** Such as "school of". */
  readonly attribution: string;
}

export function personalNameOf(reading: Reading): PersonalName {
  const attributions: string[] = [];
  const unattributed = (words: readonly string[]): string[] =>
    words
      .join(' ')
      .replace(ATTRIBUTION, (found) => (attributions.push(found), ''))
      .split(' ')
      .filter(Boolean);

  const [first = [], ...later] = reading.parts.map(unattributed).filter(({ length }) => length > 0);
  const endsInDot = reading.bare.endsWith('.');
  // "Matejko J." lacks only its comma.
  const initialsAt = first.findLastIndex(({ length }) => length > 1) + 1;
  if (endsInDot && later.length === 0 && initialsAt > 0 && initialsAt < first.length)
    later.push(first.splice(initialsAt));
  const isInitialI = later[0]?.join() === 'i' && (endsInDot || first.length === 1);
  const isInverted = later[0] !== undefined && (isInitialI || !isSuffix(later[0]));
  const [forenames, surnames] = isInverted ? [later.shift() ?? [], first] : [first, []];
  const suffixes = [...takeSuffixes(forenames, isInverted ? 1 : 2), ...later.flat()];
  if (!isInverted) surnames.push(...forenames.splice(-1));

  const bracketed = unattributed(reading.qualifiers).filter((word) => !OCCUPATIONS.has(word));
  const isGeneration = bracketed.every((word) => GENERATIONS.has(word) || word === 'the');
  if (isGeneration) suffixes.push(...bracketed.splice(0));

  const titles: string[] = [];
  while (isTitle(forenames[0] ?? '')) titles.push(...forenames.splice(0, 1));
  const all = [...forenames, ...surnames];
  const isParticle = (word: string, place: number): boolean => PARTICLES.has(word) && place < all.length - 1;
  return {
    core: all.filter((word, place) => !isParticle(word, place)),
    isInverted,
    titles: [...titles, ...suffixes.filter(isTitle)].sort().join(' '),
    particles: all.filter(isParticle).join(' '),
    generation: suffixes.map((word) => GENERATIONS.get(word)).find(Boolean),
    epithet: suffixes.filter((word) => !isMinor(word)),
    qualifiers: bracketed,
    attribution: attributions.join(', '),
  };
}

const isTitle = (word: string): boolean => TITLES.has(word) || HONOURS.has(word);
const isMinor = (word: string): boolean =>
  isTitle(word) || GENERATIONS.has(word) || OCCUPATIONS.has(word) || word === 'the';

const isSuffix = (words: readonly string[]): boolean => words.includes('of') || words.every(isMinor);

/** Removes what follows the name proper, and leaves at least so many words. */
function takeSuffixes(words: string[], fewest: number): string[] {
  const isTrailing = (word = ''): boolean =>
    HONOURS.has(word) || word === 'the' || (GENERATIONS.has(word) && (word !== 'i' || fewest > 1));
  let end = words.indexOf('of', fewest);
  if (end < 0) end = words.length;
  while (end > fewest && isTrailing(words[end - 1])) end--;
  return words.splice(end);
}
