import { isSpacedOtherwise, overlapOf, type Words } from './compare-phrases.js';
import { attributed, type Difference, DIFFERENCES, ofQualifiers, productOf } from './differences.js';
import type { Likeness } from './lexicon.js';
import type { PersonalName } from './personal-name.js';
import { shareCase } from './polish-cases.js';
import type { Reading } from './reading.js';

export interface Named {
  readonly reading: Reading;
  readonly person: PersonalName;
}

/** A word of the text, and the word of the name that it stands for. */
interface Pair extends Likeness {
  readonly ours: string;
  readonly theirs: string;
  readonly isInitial?: boolean;
}

/** In a shorter word, one letter too often makes another name. */
const SHORTEST_SURE_SLIP = 5;

/** Nothing if they are the names of two people. */
export function comparePersons(text: Named, name: Named, words: Words): Difference[] | undefined {
  const [ours, theirs] = [text.person, name.person];
  const always = [
    ...(ours.attribution === theirs.attribution ? [] : [attributed(ours.attribution || theirs.attribution)]),
    ...ofQualifiers(ours.qualifiers, theirs.qualifiers),
  ];
  const additions = ofAdditions(ours, theirs);
  const isSameOrder = text.reading.words.join(' ') === name.reading.words.join(' ');
  if (isSameOrder && ours.isInverted === theirs.isInverted) return [...always, ...additions];

  const aligned = compareCores(ours, theirs, words);
  const ways = [aligned && [...aligned, ...additions], reordered(text, name)].filter((way) => way !== undefined);
  const [best] = ways.sort((a, b) => productOf(b) - productOf(a));
  const found = best ?? (isPartOf(ours.core, theirs.core) ? overlapOf(ours.core, theirs.core, words) : undefined);
  return found && [...always, ...found];
}

const isPartOf = (a: readonly string[], b: readonly string[]): boolean =>
  a.every((word) => b.includes(word)) || (b.length > 1 && b.every((word) => a.includes(word)));

/** "Matejko Jan". Two commas would have said which is the surname, and an initial says too little. */
function reordered(text: Named, name: Named): Difference[] | undefined {
  const [ours, theirs] = [text.reading.words, name.reading.words];
  if (ours.length !== theirs.length || (text.person.isInverted && name.person.isInverted)) return undefined;
  if (ours.toSorted().join(' ') !== theirs.toSorted().join(' ')) return undefined;
  const isBrief = ours.filter(({ length }) => length > 1).length < 2;
  const hasBrackets = text.reading.qualifiers.length + name.reading.qualifiers.length > 0;
  return [
    DIFFERENCES.order,
    ...(isBrief ? [DIFFERENCES.oneInitial] : []),
    ...(hasBrackets ? ofAdditions(text.person, name.person) : []),
  ];
}

function ofAdditions(ours: PersonalName, theirs: PersonalName): Difference[] {
  const additions = [
    [ours.generation, theirs.generation],
    [ours.epithet.join(' '), theirs.epithet.join(' ')],
  ];
  return additions.flatMap(([a = '', b = '']) => (a === b ? [] : a && b ? DIFFERENCES.relative : DIFFERENCES.unmarked));
}

function compareCores(text: PersonalName, name: PersonalName, words: Words): Difference[] | undefined {
  const outer = [
    ...(text.isInverted === name.isInverted ? [] : [DIFFERENCES.inversion]),
    ...(text.titles === name.titles ? [] : [text.core.length > 1 ? DIFFERENCES.titles : DIFFERENCES.surnameOnly]),
  ];
  if (isSpacedOtherwise(text.core, name.core) || hasJoinedParticles(text, name) || hasJoinedParticles(name, text))
    return [...outer, DIFFERENCES.spacing];

  const surname = pairOf(text.core.at(-1) ?? '', name.core.at(-1) ?? '', words);
  if (!surname || surname.isInitial) return undefined;
  const [ours, theirs] = [text.core.slice(0, -1), name.core.slice(0, -1)];
  const forenames = pairsOf(ours, theirs, words);
  if (!forenames) return undefined;

  const [first] = forenames;
  const lacksFirst = first && (first.ours !== ours[0] || first.theirs !== theirs[0]);
  const lack = first ? (lacksFirst ? DIFFERENCES.firstName : DIFFERENCES.middleNames) : DIFFERENCES.surnameOnly;
  return [
    ...outer,
    ...(text.particles === name.particles ? [] : [DIFFERENCES.particles]),
    ...(ours.length === theirs.length ? [] : [lack]),
    ...ofInitials(forenames),
    ...ofSpellings([...forenames.filter(({ isInitial }) => !isInitial), surname], words),
  ];
}

/** "Dewint" for "De Wint". */
const hasJoinedParticles = ({ core, particles }: PersonalName, joined: PersonalName): boolean =>
  particles !== '' && core.toSpliced(-1, 0, ...particles.split(' ')).join('') === joined.core.join('');

function pairOf(ours: string, theirs: string, words: Words): Pair | undefined {
  const isInitial = [ours, theirs].some((word) => /^[a-zα-ωа-я]$/.test(word));
  if (isInitial) return ours[0] === theirs[0] ? { ours, theirs, isInitial } : undefined;
  const likeness = words.alikesOf(ours).get(theirs);
  return likeness && (likeness.isSame ?? likeness.isPolishForm ?? likeness.isSlip) && { ours, theirs, ...likeness };
}

/** Each word of the shorter list must stand for one of the longer, in order. */
function pairsOf(ours: readonly string[], theirs: readonly string[], words: Words): Pair[] | undefined {
  const pairs: Pair[] = [];
  for (let [a, b] = [0, 0]; a < ours.length && b < theirs.length;) {
    const pair = pairOf(ours[a] ?? '', theirs[b] ?? '', words);
    if (pair) pairs.push(pair);
    if (pair || ours.length >= theirs.length) a++;
    if (pair || ours.length <= theirs.length) b++;
  }
  return pairs.length === Math.min(ours.length, theirs.length) ? pairs : undefined;
}

function ofInitials(forenames: readonly Pair[]): Difference[] {
  const initials = forenames.filter(({ isInitial }) => isInitial);
  if (initials.length < forenames.length)
    return initials.some(({ ours, theirs }) => ours !== theirs) ? [DIFFERENCES.someInitials] : [];
  return initials.length === 0 ? [] : [initials.length > 1 ? DIFFERENCES.initials : DIFFERENCES.oneInitial];
}

/** A whole name is inflected together: "Jana Matejki" is Jan Matejko, but "Roberta Smith" is not Robert. */
function ofSpellings(pairs: readonly Pair[], words: Words): Difference[] {
  const changed = pairs.filter(({ isSame }) => !isSame);
  const isInflected = pairs.length > 1 && pairs.every(({ isPolishForm }) => isPolishForm) && shareCase(pairs);
  if (isInflected) return [DIFFERENCES.inflection];
  return changed.map((pair) => {
    if (!pair.isSlip) return DIFFERENCES.doubtfulInflection;
    return pairs.length > 1 && isSureSlip(pair, words) ? DIFFERENCES.slip : DIFFERENCES.doubtfulSlip;
  });
}

/** A word that the vocabulary knows is probably meant, and so is another ending: Daniela, Kowalska, Frances. */
function isSureSlip({ ours, theirs }: Pair, words: Words): boolean {
  const stemOf = (word: string): string => word.replace(/[aeiouy]*s?$/, '');
  return theirs.length >= SHORTEST_SURE_SLIP && !words.has(ours) && stemOf(ours) !== stemOf(theirs);
}
