import { stem } from 'porter2';
import { PolishDictionary } from './polish-dictionary.js';

/** The other forms of a word. All words here are folded. */
export interface Inflection {
  readonly polish: ReadonlySet<string>;
  /** Each English form begins with one of these. */
  readonly englishBeginnings: readonly string[];
  isEnglishForm(word: string): boolean;
}

export type Inflector = (word: string) => Inflection;

export const UNINFLECTED: Inflector = () => ({ polish: new Set(), englishBeginnings: [], isEnglishForm: () => false });

/** For names and irregular words, which the dictionary lacks or lists form by form: Łódź and Łodzi, Matejko and Matejki. */
const CASE_ENDINGS =
  `a e i o u y ia ie ii iu ej em om ow ach ami ego emu ich iej iem imi im owi ych ym ymi iach iami iego
  iemu owie`.split(/\s+/);
/** How the last letter of a stem changes before the ending -e: Matejko and Matejce. */
const SOFTENED: Readonly<Record<string, string>> = { k: 'ce', g: 'dze', r: 'rze', t: 'cie', d: 'dzie' };
const SHORTEST_STEM = 4;

/** Forms that neither rules nor endings lead to, and that a catalogue is likely to hold. */
const POLISH_IRREGULARS =
  groupsOf(`czlowiek czlowieka czlowiekiem czlowiekowi czlowieku ludzi ludzie ludziach ludziom ludzmi,
  dziecko dziecka dzieckiem dziecku dzieci dzieciach dzieciom dziecmi, rok roku rokiem lat lata latach latami latom,
  las lasu lasem lesie lasy lasow lasach lasami, oko oka okiem oku oczy oczu oczom oczach oczami`);
const ENGLISH_IRREGULARS = groupsOf(`man men, woman women, child children, foot feet, tooth teeth, goose geese,
  mouse mice, ox oxen, leaf leaves, wife wives, knife knives, wolf wolves, calf calves`);

function groupsOf(text: string): Map<string, string[]> {
  const groups = text.split(',').map((group) => group.trim().split(/\s+/));
  return new Map(groups.flatMap((group) => group.map((word) => [word, group])));
}

/** "Man" and "men" for either, and any regular word alone. */
export const irregularFormsOf = (word: string): readonly string[] => ENGLISH_IRREGULARS.get(word) ?? [word];

export const englishStemOf = (word: string): string => (/^[a-z]+$/.test(word) ? stem(word) : word);

/** A singular's ending, and the plural's in its place. */
const ENGLISH_NUMBERS = [
  [/(?<=[sxz]|[cs]h|o)$/, 'es', /(?<=[sxz]|[cs]h|o)es$/, ''],
  [/(?<=[^aeiou])y$/, 'ies', /ies$/, 'y'],
  [/(?<=[^s])$/, 's', /(?<=[^s])s$/, ''],
] as const;

/** What the word would be in the plural, or in the singular. Unlike a stem, this keeps "painting" from "paint". */
export function otherNumbersOf(word: string): string[] {
  const regular = ENGLISH_NUMBERS.flatMap(([singular, toPlural, plural, toSingular]) => [
    word.replace(singular, toPlural),
    word.replace(plural, toSingular),
  ]);
  return [...regular, ...irregularFormsOf(word)].filter((other) => other !== word && other.length > 1);
}

let inflector: Promise<Inflector> | undefined;

/** The Polish dictionary is read once, by the first who asks. */
export function loadInflector(): Promise<Inflector> {
  return (inflector ??= import('dictionary-pl').then(({ default: { aff, dic } }) => {
    const decoder = new TextDecoder();
    const dictionary = new PolishDictionary(decoder.decode(aff), decoder.decode(dic));
    return (word) => inflectionOf(word, dictionary);
  }));
}

function inflectionOf(word: string, dictionary: PolishDictionary): Inflection {
  if (!/^[a-z]{2,}$/.test(word)) return UNINFLECTED(word);
  const stems = irregularFormsOf(word).map((form) => stem(form));
  return {
    polish: new Set([...dictionary.formsOf(word), ...guessedFormsOf(word), ...(POLISH_IRREGULARS.get(word) ?? [])]),
    // A stem may end in letters that a form lacks: "study" gives "studi".
    englishBeginnings: stems.map((each) => each.slice(0, Math.max(2, each.length - 2))),
    isEnglishForm: (other) => stems.includes(stem(other)),
  };
}

function guessedFormsOf(word: string): string[] {
  const stems = CASE_ENDINGS.filter((ending) => word.endsWith(ending)).map((ending) => word.slice(0, -ending.length));
  const hardened = Object.entries(SOFTENED)
    .filter(([, soft]) => word.endsWith(soft))
    .map(([hard, soft]) => word.slice(0, -soft.length) + hard);
  return (stems.length > 0 ? [...stems, ...hardened] : [word])
    .filter(({ length }) => length >= SHORTEST_STEM)
    .flatMap((base) => [base, softened(base), ...CASE_ENDINGS.map((ending) => base + ending)]);
}

function softened(base: string): string {
  return base.slice(0, -1) + (SOFTENED[base.slice(-1)] ?? base.slice(-1));
}
