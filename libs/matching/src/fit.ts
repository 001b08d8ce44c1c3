import { hasPolishLetters } from '#libs/words';
import { comparePersons, type Named } from './compare-persons.js';
import { comparePhrases, type Words } from './compare-phrases.js';
import { type Difference, DIFFERENCES, ofQualifiers, productOf } from './differences.js';
import { type Agreement, agreementOf, type Life } from './life.js';
import type { PersonalName } from './personal-name.js';
import type { Fit } from './ranking.js';
import type { Reading } from './reading.js';

/** A name, or a text that is looked for. */
export interface Written {
  readonly text: string;
  readonly reading: Reading;
  readonly lang?: string;
  readonly life?: Life;
}

export interface Entry extends Written {
  readonly id: string;
  /** Only if the term is a person. */
  readonly person?: PersonalName;
  readonly isHidden?: boolean;
}

/** Below this, a term is not worth a curator's glance. */
const LOWEST = 0.5;
/** What is left of the doubt about a name once the dates agree. */
const DOUBT_LEFT = 0.4;
/** Dates cannot make up for more than this. */
const LOWEST_REDEEMED = 0.78;

const DATES: Readonly<Record<Exclude<Agreement, 'conflict'> | 'unknown', { factor: number; words: string }>> = {
  agree: { factor: 1, words: ' The dates agree.' },
  possible: { factor: 0.97, words: ' The dates allow it.' },
  unknown: { factor: 0.96, words: ' The term has no dates to compare.' },
  close: { factor: 0.95, words: ' The dates differ by a year or two.' },
};

/** Nothing if the name is too unlike the text, or their dates conflict. */
export function fitOf(text: Written & Named, entry: Entry, words: Words): Fit | undefined {
  const dates = text.life && (entry.life ? agreementOf(text.life, entry.life, Boolean(entry.person)) : 'unknown');
  if (dates === 'conflict') return undefined;
  const differences = differencesOf(text, entry, words);
  if (!differences) return undefined;

  const likeness = productOf(differences);
  const isRedeemed = dates === 'agree' && likeness >= LOWEST_REDEEMED && !differences.some(({ isGrave }) => isGrave);
  const score = isRedeemed ? 1 - (1 - likeness) * DOUBT_LEFT : likeness * (dates ? DATES[dates].factor : 1);
  if (score < LOWEST) return undefined;

  const name = entry.isHidden ? 'a hidden name' : `the name "${entry.text}"`;
  const listed = [...new Set(differences.map((difference) => difference.words))].join('; ');
  const reason = (listed ? `It is like ${name}: ${listed}.` : `It is ${name}.`) + (dates ? DATES[dates].words : '');
  const isLiteral = text.text === entry.text || text.text === entry.reading.bare;
  return { id: entry.id, score, reason, isLiteral, isDecisive: isLiteral && !entry.person && score === 1 };
}

function differencesOf(text: Written & Named, entry: Entry, words: Words): Difference[] | undefined {
  if (text.text === entry.text) return [];
  const { reading, person } = entry;
  if (reading.words.length === 0) return undefined;
  const found = person
    ? comparePersons(text, { reading, person }, words)
    : comparePhrases(text.reading, reading, words, isPolish(text, entry));
  if (!found) return undefined;

  const isRespelt = found.length === 0 && text.reading.bare !== reading.bare;
  return [
    ...found,
    ...(isRespelt ? [DIFFERENCES.spelling] : []),
    ...(person ? [] : ofQualifiers(text.reading.qualifiers, reading.qualifiers)),
    ...(text.reading.isDoubted === reading.isDoubted ? [] : [DIFFERENCES.doubt]),
  ];
}

/** Nothing if neither says. */
function isPolish(text: Written, name: Written): boolean | undefined {
  const lang = name.lang ?? text.lang;
  if (lang) return /^pl|^pol$/i.test(lang);
  return hasPolishLetters(text.text + name.text) || undefined;
}
