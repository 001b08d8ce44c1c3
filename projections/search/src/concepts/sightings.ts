// Where labels stand in the objects' texts.
import { type Inflector, isAscii } from '#libs/words';
import type { Kind, Texts } from '../memory/texts.js';
import type { Variants } from '../variants.js';
import { hasDiacriticsOf, type Label, rememberedForms } from './label.js';

export interface Sighting<Sought> {
  readonly sought: Sought;
  readonly variants: readonly Variants[];
  /** The texts that hold it. */
  readonly texts: Set<number>;
}

/** Those of the labels that some text holds. The places of a word are visited once, however many labels begin with it. */
export function sightingsOf<Sought extends { readonly label: Label }>(
  all: readonly Sought[],
  texts: Texts,
  covers: (field: string) => boolean,
  inflect: Inflector,
): Sighting<Sought>[] {
  const sightings = candidatesOf(all, texts, inflect);
  const byFirstWord = new Map<number, Sighting<Sought>[]>();
  for (const sighting of sightings) {
    for (const word of sighting.variants[0]?.keys() ?? []) append(byFirstWord, word, sighting);
  }

  const covered = new Map<Kind, boolean>();
  for (const [word, beginning] of byFirstWord) {
    const spelling = texts.vocabulary.spellings[word] ?? '';
    const own = beginning.filter(({ sought }) => hasDiacriticsOf(sought.label, spelling));
    let isEnglish: boolean | undefined;
    const isEnglishWord = (): boolean => (isEnglish ??= standsInEnglish(word, texts));
    texts.forEachPlace(word, (place, text) => {
      const kind = texts.kinds[text];
      if (kind && !covered.has(kind)) covered.set(kind, covers(kind.field));
      if (!kind || !covered.get(kind)) return;
      const [start, end] = [texts.words.startOf(text), texts.words.endOf(text)];
      for (const { sought, variants, texts: holders } of own) {
        const isWhole = variants.length === end - start;
        if (place + variants.length > end || (sought.label.isTerse && !isWhole)) continue;
        if (!standsAt(place, variants, kind, texts)) continue;
        if (!isAscii(spelling) || !isFalseFriend(sought.label, kind, isWhole, isEnglishWord)) holders.add(text);
      }
    });
  }
  return sightings.filter((sighting) => sighting.texts.size > 0);
}

/**
 * Whether a label of one word is likely to be another language's word here, as the French "pain" is in English. A term
 * is often taken for English only by its object, so one that is the label and no more needs a further sign.
 */
function isFalseFriend(label: Label, kind: Kind, isWhole: boolean, isEnglishWord: () => boolean): boolean {
  if (label.spellings.length > 1 || !label.language) return false;
  if (kind.language) return kind.language !== label.language;
  return kind.isEnglish && label.language !== 'en' && (!isWhole || isEnglishWord());
}

function standsInEnglish(word: number, texts: Texts): boolean {
  let isFound = false;
  texts.forEachPlace(
    word,
    (_, text) => (isFound ||= !!texts.kinds[text]?.isEnglish && texts.words.at(text).length > 1),
  );
  return isFound;
}

function standsAt(place: number, variants: readonly Variants[], { isEnglish }: Kind, { words }: Texts): boolean {
  return variants.every((each, offset) => {
    const variant = each.get(words.all.at(place + offset));
    return variant && !(variant.isPolishForm && isEnglish);
  });
}

/** The labels whose words all occur somewhere, by one pass over the vocabulary. */
function candidatesOf<Sought extends { readonly label: Label }>(
  all: readonly Sought[],
  { vocabulary }: Texts,
  inflect: Inflector,
): Sighting<Sought>[] {
  const formsOf = rememberedForms(inflect);
  const formed = all.map((sought) => ({
    sought,
    forms: sought.label.spellings.map((spelling) => formsOf(spelling, sought.label)),
  }));
  const needed = new Set(formed.flatMap(({ forms }) => forms.flatMap((each) => [...each.keys()])));
  const words = new Map<string, number[]>();
  for (const word of vocabulary.where((folded) => needed.has(folded), needed)) {
    append(words, vocabulary.folded[word] ?? '', word);
  }

  return formed.flatMap(({ sought, forms }) => {
    const variants = forms.map((each) => {
      const found: Variants = new Map();
      for (const [form, isPolishForm] of each) {
        for (const word of words.get(form) ?? []) found.set(word, { likeness: 1, isPolishForm });
      }
      return found;
    });
    return variants.every(({ size }) => size > 0) ? { sought, variants, texts: new Set<number>() } : [];
  });
}

function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
