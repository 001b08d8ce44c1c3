import { distance } from 'fastest-levenshtein';
import { compareKeys, fold } from '#libs/words';
import type { Matcher } from './matcher.js';
import type { Texts } from './memory/texts.js';
import { termsOf } from './query.js';
import { isInUse } from './variants.js';

/** Each costs a pass over the vocabulary. */
const MOST_CORRECTIONS = 4;

/** The query with each word that no object holds replaced by the nearest that one does, if that changes it. */
export function respelt(matcher: Matcher): string | undefined {
  const { texts } = matcher.index;
  const unknown = termsOf(matcher.query, true).flatMap((term) => {
    const { variants } = matcher.patternOf(term, true);
    return term.words.filter((_, place) => variants[place] && !isInUse(variants[place], texts));
  });
  if (unknown.length > MOST_CORRECTIONS) return undefined;

  const text = unknown.reduceRight((soFar, { spelling, start, end }) => {
    const nearest = nearestTo(fold(spelling), texts);
    return nearest ? soFar.slice(0, start) + nearest + soFar.slice(end) : soFar;
  }, matcher.text);
  return text === matcher.text ? undefined : text;
}

/** Of those equally near, the commonest. */
function nearestTo(word: string, texts: Texts): string | undefined {
  if (word.length < 3 || /\d/.test(word)) return undefined;
  const { vocabulary } = texts;
  const farthest = word.length > 5 ? 2 : 1;
  const isNear = (other: string): boolean =>
    Math.abs(other.length - word.length) <= farthest && !/\d/.test(other) && slipsBetween(word, other) <= farthest;

  const [nearest] = vocabulary
    .where(isNear)
    .map((other) => ({
      spelling: vocabulary.spellings[other] ?? '',
      slips: slipsBetween(word, vocabulary.folded[other] ?? ''),
      frequency: texts.frequencyOf(other),
    }))
    .filter(({ frequency }) => frequency > 0)
    .sort((a, b) => a.slips - b.slips || b.frequency - a.frequency || compareKeys(a.spelling, b.spelling));
  return nearest?.spelling;
}

/** Two letters that have changed places are one slip. */
function slipsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  const lettersOf = (word: string): string => word.split('').sort().join('');
  return edits === 2 && a.length === b.length && lettersOf(a) === lettersOf(b) ? 1 : edits;
}
