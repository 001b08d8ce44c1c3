import { COUNTS, type Counted } from './counts.js';
import { PHRASES } from './phrases.js';
import { TERMS } from './terms.js';

export const LANGUAGES = { en: 'English', pl: 'Polski' } as const;
export type Language = keyof typeof LANGUAGES;

/** The English is the key, so a phrase that has no translation does not compile. */
export type Phrase = keyof typeof PHRASES;
type Values = Readonly<Record<string, string | number | undefined>>;

export interface Words {
  (phrase: Phrase, values?: Values): string;
  readonly language: Language;
  count(n: number, phrase: Counted): string;
  /** For a word that comes from data, such as a state or a role. One that is unknown stays as it is. */
  term(word: string): string;
  number(value: number): string;
  /** In UTC, as the log has it. */
  time(instant: string): string;
}

export const capitalised = (text: string): string => text.replace(/^./u, (first) => first.toUpperCase());

function wordsIn(language: Language): Words {
  const locale = language === 'pl' ? 'pl-PL' : 'en-GB';
  const [numbers, plurals] = [new Intl.NumberFormat(locale), new Intl.PluralRules(locale)];
  const times = new Intl.DateTimeFormat(locale, { dateStyle: 'medium', timeStyle: 'medium', timeZone: 'UTC' });
  const filled = (text: string, values: Values = {}): string =>
    text.replace(/\{(\w+)\}/g, (_, name: string) => {
      const value = values[name] ?? '';
      return typeof value === 'number' ? numbers.format(value) : value;
    });

  const say = (phrase: Phrase, values?: Values): string => filled(language === 'pl' ? PHRASES[phrase] : phrase, values);
  return Object.assign(say, {
    language,
    count(n: number, phrase: Counted): string {
      const [{ one, pl }, form] = [COUNTS[phrase], plurals.select(n)];
      if (language === 'en') return filled(form === 'one' ? one : phrase, { n });
      return filled(form === 'one' ? pl[0] : form === 'few' ? pl[1] : pl[2], { n });
    },
    term: (word: string): string => (language === 'pl' && TERMS.get(word)) || word,
    number: (value: number): string => numbers.format(value),
    time: (instant: string): string =>
      Number.isNaN(Date.parse(instant)) ? instant : `${times.format(new Date(instant))} UTC`,
  });
}

export const WORDS: Readonly<Record<Language, Words>> = { en: wordsIn('en'), pl: wordsIn('pl') };
