import { fold, type Inflector, otherNumbersOf, wordsOf } from '#libs/words';

/** A name of a concept, as something to look for in a query or a text. */
export interface Label {
  readonly written: string;
  readonly language?: string;
  readonly spellings: readonly string[];
  /** Whether it is so short that it is mostly something else, as "Or" and "WHO" are. It has no other forms. */
  readonly isTerse: boolean;
}

type Wording = Pick<Label, 'language' | 'isTerse'>;

/** The folded forms of a word, and for each whether only Polish leads to it. */
type Forms = ReadonlyMap<string, boolean>;

/** Up to this length, diacritics tell words apart: "thé" is not "the". */
const LONGEST_SHORT_WORD = 4;
const ALPHABETIC = /^[\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\p{Script=Arabic}\p{Script=Hebrew}]+$/u;
/** "Its" is no plural of "it". */
const SHORTEST_FORM = 3;
/** From a singular to its plural and back, where the English rules do not lead there. */
const OTHER_NUMBERS: readonly (readonly [language: string, ending: RegExp, other: string])[] = [
  ['fr', /a[lu]$/, 'aux'],
  ['fr', /aux$/, 'al'],
  ['fr', /aux$/, 'au'],
  ['es', /(?<=[dlnr])$/, 'es'],
  ['es', /(?<=[dlnr])es$/, ''],
];

/** Nothing for a single letter, or for a notation that has none. */
export function labelFrom(written: string, language?: string): Label | undefined {
  const spellings = wordsOf(written);
  const letters = spellings.join('');
  const isAlphabetic = ALPHABETIC.test(letters);
  if (!/\p{L}/u.test(letters) || (isAlphabetic && letters.length === 1)) return undefined;
  const isAcronym = letters.length <= LONGEST_SHORT_WORD && !/\p{Ll}/u.test(written) && /\p{Lu}/u.test(written);
  return { written, language, spellings, isTerse: isAlphabetic && (letters.length === 2 || isAcronym) };
}

/**
 * The singular and the plural, and a Polish word's cases. English stems go too far here: they would take "animation"
 * for "animals", and so for every beast.
 */
function formsOf(spelling: string, label: Wording, inflect: Inflector): Forms {
  const { language, isTerse } = label;
  const word = fold(spelling);
  const isLong = ({ length }: string): boolean => length >= SHORTEST_FORM;
  const polish = !isTerse && (language ?? 'pl') === 'pl' ? inflect(word).polish : [];
  const numbers = !isTerse && language !== 'pl' && isLong(word) ? numbersOf(word, language).filter(isLong) : [];
  return new Map([
    ...Array.from(polish, (form) => [form, true] as const),
    ...[...numbers, word].map((form) => [form, false] as const),
  ]);
}

function numbersOf(word: string, language?: string): string[] {
  const rules = OTHER_NUMBERS.filter(([own, ending]) => own === (language ?? own) && ending.test(word));
  return [...otherNumbersOf(word), ...rules.map(([, ending, other]) => word.replace(ending, other))];
}

/** As `formsOf`, for many labels that share words. */
export function rememberedForms(inflect: Inflector): (spelling: string, label: Wording) => Forms {
  const known = new Map<string, Forms>();
  return (spelling, label) => {
    const key = [spelling, label.language, label.isTerse].join(' ');
    const forms = known.get(key) ?? formsOf(spelling, label, inflect);
    known.set(key, forms);
    return forms;
  };
}

/** Whether a word that folds to a form of the label's first has the diacritics that a short label needs. */
export function hasDiacriticsOf({ spellings }: Label, spelling: string): boolean {
  const [own = ''] = spellings;
  const isShort = spellings.length === 1 && own.length <= LONGEST_SHORT_WORD;
  return !isShort || own === spelling || fold(own) !== fold(spelling);
}
