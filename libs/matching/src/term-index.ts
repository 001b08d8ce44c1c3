import type { Inflector } from '#libs/words';
import { type Entry, fitOf } from './fit.js';
import { file, Lexicon, unfile } from './lexicon.js';
import type { Life } from './life.js';
import { personalNameOf } from './personal-name.js';
import { type Finding, type Fit, ranked } from './ranking.js';
import { foldedWordsOf, readName } from './reading.js';

export interface TermName {
  readonly text: string;
  readonly lang?: string;
  /** No reason quotes it. */
  readonly isHidden?: boolean;
}

export interface Term {
  readonly id: string;
  readonly names: readonly TermName[];
  /** Its IRIs and other identifiers, which count only as they stand. */
  readonly keys?: readonly string[];
  readonly isPerson: boolean;
  /** Without it, the dates in its names count. */
  readonly life?: Life;
}

export interface Query {
  readonly text: string;
  readonly lang?: string;
  /** What is known of the one meant, beside the text. */
  readonly life?: Life;
  readonly keys?: readonly string[];
  /** A term that it turns down is neither a finding nor a rival. */
  readonly admits?: (id: string) => boolean;
}

/** Names are compared if they have the text's rarest word, or its surname, or another word that few have. */
const FEW = 100;

const tidy = (text: string): string => text.normalize('NFC').replace(/\s+/g, ' ').trim();

/** Finds the terms that a text may mean, by the words that their names share with it. */
export class TermIndex {
  private readonly terms = new Map<string, { entries: Entry[]; keys: string[] }>();
  private readonly byKey = new Map<string, Set<string>>();
  /** By the letters of the whole name, for one that is spaced otherwise or has no words. */
  private readonly byLetters = new Map<string, Set<Entry>>();
  private readonly lexicon: Lexicon<Entry>;

  constructor(inflector: Inflector, terms: Iterable<Term> = []) {
    this.lexicon = new Lexicon(inflector);
    for (const term of terms) this.set(term);
  }

  set({ id, names, keys = [], isPerson, life }: Term): void {
    this.delete(id);
    const read = names.map((name) => ({ ...name, text: tidy(name.text), reading: readName(name.text) }));
    const usual = life ?? read.find(({ reading }) => reading.life)?.reading.life;
    const entries = read.map((name): Entry => {
      const person = isPerson ? personalNameOf(name.reading) : undefined;
      return { ...name, id, person, life: name.reading.life ?? usual };
    });
    this.terms.set(id, { entries, keys: keys.map(tidy) });
    for (const key of keys) file(this.byKey, tidy(key), id);
    for (const entry of entries) {
      for (const letters of lettersOf(entry)) file(this.byLetters, letters, entry);
      for (const word of entry.reading.words) this.lexicon.add(word, entry);
    }
  }

  delete(id: string): void {
    const { entries = [], keys = [] } = this.terms.get(id) ?? {};
    for (const key of keys) unfile(this.byKey, key, id);
    for (const entry of entries) {
      for (const letters of lettersOf(entry)) unfile(this.byLetters, letters, entry);
      for (const word of entry.reading.words) this.lexicon.delete(word, entry);
    }
    this.terms.delete(id);
  }

  /** The best first. */
  find({ text, lang, life, keys = [], admits = () => true }: Query): Finding[] {
    const reading = readName(text);
    const person = personalNameOf(reading);
    const asked = { text: tidy(text), lang, reading, person, life: life ? { ...reading.life, ...life } : reading.life };

    const fits = new Map<string, Fit>();
    for (const entry of this.entriesNear(asked)) {
      const fit = admits(entry.id) ? fitOf(asked, entry, this.lexicon) : undefined;
      const known = fits.get(entry.id);
      if (fit && (!known || (fit.score - known.score || Number(fit.isLiteral)) > 0)) fits.set(entry.id, fit);
    }

    const identified = (key: string, isLiteral: boolean): Fit[] =>
      [...(this.byKey.get(tidy(key)) ?? [])]
        .filter(admits)
        .map((id) => ({ id, score: 1, reason: `It has the identifier "${key}".`, isLiteral, isDecisive: true }));
    const byKeys = keys.flatMap((key) => identified(key, false));
    // An identifier that comes with the text outweighs any name.
    if (byKeys.length > 0) for (const [id, fit] of fits) fits.set(id, { ...fit, isLiteral: false, isDecisive: false });
    for (const fit of [...byKeys, ...identified(text, true)]) fits.set(fit.id, fit);
    return ranked([...fits.values()]);
  }

  /** The terms with a name whose words begin as those typed so far, the shortest names first. */
  completing(typed: string): string[] {
    const beginnings = [...new Set(foldedWordsOf(typed))];
    const [longest = ''] = beginnings.toSorted((a, b) => b.length - a.length);
    const entries = this.lexicon
      .beginningWith(longest)
      .flatMap((word) => [...this.lexicon.itemsWith(word)])
      .filter(({ reading }) => beginnings.every((letters) => reading.words.some((word) => word.startsWith(letters))))
      .sort((a, b) => a.text.length - b.text.length || (a.text < b.text ? -1 : 1));
    return [...new Set(entries.map(({ id }) => id))];
  }

  private entriesNear(asked: Pick<Entry, 'text' | 'reading' | 'person'>): Set<Entry> {
    const words = [...new Set(asked.reading.words)];
    const groups = (words.some(({ length }) => length > 1) ? words.filter(({ length }) => length > 1) : words)
      .map((word) => {
        const sets = [...this.lexicon.alikesOf(word).keys()].map((alike) => this.lexicon.itemsWith(alike));
        return { word, sets, size: sets.reduce((sum, { size }) => sum + size, 0) };
      })
      .filter(({ size }) => size > 0)
      .sort((a, b) => a.size - b.size);

    const near = new Set(lettersOf(asked).flatMap((letters) => [...(this.byLetters.get(letters) ?? [])]));
    for (const [place, { word, sets, size }] of groups.entries()) {
      const alikes = this.lexicon.alikesOf(word);
      const isNear = ({ person }: Entry): boolean =>
        place === 0 || (person ? alikes.has(person.core.at(-1) ?? '') : size <= FEW);
      if (place > 0 && size > FEW && word !== asked.person?.core.at(-1)) continue;
      for (const set of sets) for (const entry of set) if (isNear(entry)) near.add(entry);
    }
    return near;
  }
}

function lettersOf({ text, reading, person }: Pick<Entry, 'text' | 'reading' | 'person'>): string[] {
  if (reading.words.length === 0) return [text];
  return [...new Set([reading.words.join(''), person?.core.join('') ?? ''])].filter(Boolean);
}
