// Which words of a query name concepts. It is all decided here; the labels to choose from are handed in.
import { fold, type Inflector } from '#libs/words';
import { type Phrase, type Query, type Term, termsOf, type Word } from '../query.js';
import { hasDiacriticsOf, type Label, rememberedForms } from './label.js';

/** A label, and the concept that it stands for. */
export interface Sense {
  readonly label: Label;
  readonly concept: string;
  readonly scheme: string;
}

/** These hold codes, and no words. */
export const CODE_FIELDS = ['id', 'identifier', 'institution', 'dataset', 'century', 'language'];

const mayBeLabel = (part: Query): part is Term =>
  part.kind === 'term' &&
  !CODE_FIELDS.includes(fold(part.field ?? '')) &&
  part.words.every(({ opensLeft, opensRight }) => !opensLeft && !opensRight);

export class Phrases {
  /** The concepts of each phrase, in the order of the query. */
  readonly concepts = new Map<Phrase, string[]>();
  private readonly formsOf: ReturnType<typeof rememberedForms>;

  /** @param languages those that a word is taken to be in, the likeliest first */
  constructor(
    private readonly text: string,
    private readonly query: Query,
    private readonly languages: readonly string[],
    inflect: Inflector,
  ) {
    this.formsOf = rememberedForms(inflect);
  }

  /** Every word, folded, that a label in the query could have. */
  get words(): Set<string> {
    const words = termsOf(this.query).flatMap((term) => (mayBeLabel(term) ? term.words : []));
    return new Set(words.flatMap((word) => [...this.formsOf(word.spelling, { isTerse: false }).keys()]));
  }

  /** The query with a phrase in place of each run of terms that is a label. The longest from the left is taken. */
  marked(senses: readonly Sense[], query = this.query, isExcluded = false): Query {
    if (query.kind === 'not') return { kind: 'not', part: this.marked(senses, query.part, !isExcluded) };
    if (query.kind === 'term') return this.phraseAt([query], senses, isExcluded) ?? query;
    if (query.kind === 'phrase') return query;

    const parts: Query[] = [];
    for (let at = 0, part = query.parts[0]; part; part = query.parts[at]) {
      const phrase = query.kind === 'all' ? this.phraseAt(query.parts.slice(at), senses, isExcluded) : undefined;
      parts.push(phrase ?? this.marked(senses, part, isExcluded));
      at += phrase?.terms.length ?? 1;
    }
    return { kind: query.kind, parts };
  }

  private phraseAt(parts: readonly Query[], senses: readonly Sense[], isExcluded: boolean): Phrase | undefined {
    for (const terms = runOf(parts); terms.length > 0; terms.pop()) {
      const words = terms.flatMap((term) => term.words);
      const fitting = senses.filter(({ label }) => this.fits(label, words, terms));
      if (fitting.length === 0) continue;
      const phrase: Phrase = { kind: 'phrase', terms, written: this.writtenOf(words), isExcluded };
      this.concepts.set(phrase, this.likeliest(fitting, words));
      return phrase;
    }
    return undefined;
  }

  private fits(label: Label, words: readonly Word[], terms: readonly Term[]): boolean {
    if (label.spellings.length !== words.length || !hasDiacriticsOf(label, words[0]?.spelling ?? '')) return false;
    const isQuoted = terms.some((term) => term.isQuoted);
    const isSame = isQuoted
      ? isExact(label, words)
      : words.every((word, place) => this.formsOf(word.spelling, label).has(fold(label.spellings[place] ?? '')));
    if (!isSame || !label.isTerse) return isSame;
    const isAlone = termsOf(this.query).length === terms.length;
    return isQuoted || isAlone || (this.writtenOf(words) === label.written && !/\p{Ll}/u.test(label.written));
  }

  /** In each vocabulary, the concepts that have the label in the likeliest language, and of those the very form. */
  private likeliest(senses: readonly Sense[], words: readonly Word[]): string[] {
    const doubtOf = ({ label }: Sense): number => {
      const place = label.language ? this.languages.indexOf(label.language) : 0;
      return 2 * (place < 0 ? this.languages.length : place) + Number(!isExact(label, words));
    };
    const least = new Map<string, number>();
    for (const sense of senses) least.set(sense.scheme, Math.min(doubtOf(sense), least.get(sense.scheme) ?? Infinity));
    const chosen = senses.filter((sense) => doubtOf(sense) === least.get(sense.scheme));
    return [...new Set(chosen.map(({ concept }) => concept))].sort();
  }

  private writtenOf(words: readonly Word[]): string {
    return this.text.slice(words[0]?.start, words.at(-1)?.end);
  }
}

/** The leading terms that could be one label: a quoted one, or bare ones in one field. */
function runOf(parts: readonly Query[]): Term[] {
  const run: Term[] = [];
  for (const part of parts) {
    const [first] = run;
    if (!mayBeLabel(part) || (first && (first.isQuoted || part.isQuoted || part.field !== first.field))) break;
    run.push(part);
  }
  return run;
}

const isExact = ({ spellings }: Label, words: readonly Word[]): boolean =>
  words.every(({ spelling }, place) => fold(spelling) === fold(spellings[place] ?? ''));
