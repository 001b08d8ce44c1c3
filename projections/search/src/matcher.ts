import { isCoreField, Refusal } from '#libs/vault';
import { fold, type Inflector } from '#libs/words';
import { facetValueOf, ID_FIELD } from './document.js';
import type { Scores, SearchIndex } from './memory/search-index.js';
import type { Kind } from './memory/texts.js';
import { parseQuery, type Query, type Term, termOf, termsOf, type Word } from './query.js';
import { type Leeway, type Variants, variantsOf } from './variants.js';

/** An inflected word in a title outweighs an exact one anywhere else. */
const FIELD_WEIGHTS = { title: 8, core: 2, annotation: 1 } as const;
/** More than all the words of a query can earn. */
const IDENTIFIED = 10_000_000;
/** How many words of texts a query may compare: so many for a start, and all that there are so many times over. */
const [FREE_STEPS, MOST_PASSES] = [2_000_000, 3];
/** For these, `field:word` asks for a whole value of the facet. */
const FACET_FIELDS = ['institution', 'dataset', 'century', 'language'];

/** A term with the words of the index that each of its own stands for. */
export interface Pattern {
  readonly variants: readonly Variants[];
  covers(field: string): boolean;
}

/** A field is written in any case, with or without diacritics, and with underscores for spaces. */
const plainNameOf = (field: string): string => fold(field).replace(/\s/g, '_');
const isWithin = (field: string, name: string): boolean => `${plainNameOf(field)}.`.startsWith(`${plainNameOf(name)}.`);

/**
 * Scores the objects of an index for one query. A score depends on the object and the query alone, and not on how rare
 * a word is, so that writes to other objects do not move it from one page to another.
 */
export class Matcher {
  readonly query?: Query;
  private readonly patterns = new Map<Term, Pattern>();
  private steps = 0;

  constructor(
    readonly text: string,
    readonly index: SearchIndex,
    private readonly inflect: Inflector,
  ) {
    const isField = (name: string): boolean =>
      [ID_FIELD, ...FACET_FIELDS].includes(fold(name)) ||
      isCoreField(fold(name)) ||
      index.texts.fields.some((field) => isWithin(field, name));
    this.query = parseQuery(text, isField);
  }

  /** What to highlight in the objects found. */
  get wanted(): Pattern[] {
    return termsOf(this.query, true).map((term) => this.patternOf(term, true));
  }

  scores(among: Scores): Scores {
    if (this.text.trim() === '' || this.text.trim() === '*') return among;
    if (!this.query) return new Uint32Array(among.length);
    const scores = this.evaluate(this.query, among, true);
    this.favourPhrase(scores);
    this.favourIdentified(scores, among);
    return scores;
  }

  patternOf(term: Term, isWanted: boolean): Pattern {
    const { words, field, isQuoted } = term;
    const leeway: Leeway = isQuoted ? 'diacritics' : isWanted && words.length === 1 ? 'parts' : 'inflection';
    const pattern = this.patterns.get(term) ?? {
      variants: words.map((word) => this.variantsOf(word, leeway)),
      covers: (other: string) => field === undefined || isWithin(other, field),
    };
    this.patterns.set(term, pattern);
    return pattern;
  }

  private variantsOf(word: Word, leeway: Leeway): Variants {
    const variants = variantsOf(word, leeway, this.index.texts, this.inflect);
    this.spend(variants.size);
    return variants;
  }

  private spend(steps: number): void {
    this.steps += steps;
    if (this.steps <= FREE_STEPS + MOST_PASSES * this.index.texts.words.all.length) return;
    throw new Refusal('invalid-parameter', 'q matches too many words. Use fewer stars, or more letters beside them.');
  }

  private evaluate(query: Query, among: Scores, isWanted: boolean): Scores {
    if (query.kind === 'not') {
      const excluded = this.evaluate(query.part, among, !isWanted);
      return combine(excluded, among, (score, isAmong) => (isAmong && !score ? 1 : 0));
    }
    if (query.kind === 'term') {
      const facet = fold(query.field ?? '');
      if (FACET_FIELDS.includes(facet)) return this.havingValue(facet, this.textOf(query), among);
      return this.index.texts.ofObject.greatest(this.textScores(this.patternOf(query, isWanted)), among);
    }
    return query.parts.reduce((soFar, part, place) => {
      const scores = this.evaluate(part, query.kind === 'all' ? soFar : among, isWanted);
      if (place === 0) return scores;
      return combine(scores, soFar, query.kind === 'all' ? (a, b) => a && a + b : (a, b) => a + b);
    }, among);
  }

  /** How well each text matches. One that is little more than the term counts a third more than a long one. */
  textScores(pattern: Pattern, mustFill = false): Uint32Array {
    const { texts } = this.index;
    const { variants } = pattern;
    const scores = new Uint32Array(texts.count);
    const weights = new Map<Kind | undefined, number>();

    const visit = (place: number, text: number): void => {
      const kind = texts.kinds[text];
      const weight = weights.get(kind) ?? (kind && pattern.covers(kind.field) ? weightOf(kind.field) : 0);
      weights.set(kind, weight);
      const [start, end] = [texts.words.startOf(text), texts.words.endOf(text)];
      const share = variants.length / (end - start);
      this.spend(1);
      if (weight === 0 || place + variants.length > end || (mustFill && share < 1)) return;

      let likeness = Infinity;
      for (let offset = 0; offset < variants.length && likeness > 0; offset++) {
        if (offset > 0) this.spend(1);
        const variant = variants[offset]?.get(texts.words.all.at(place + offset));
        likeness = !variant || (variant.isPolishForm && kind?.isEnglish) ? 0 : Math.min(likeness, variant.likeness);
      }
      scores[text] = Math.max(scores[text] ?? 0, weight * likeness * (75 + 25 * share));
    };
    for (const word of variants[0]?.keys() ?? []) texts.forEachPlace(word, visit);
    return scores;
  }

  private havingValue(facet: string, text: string, among: Scores): Scores {
    const { facets } = this.index;
    const weights = new Uint32Array(facets.count);
    for (const [written, value] of facets.byName.get(facet)?.values ?? []) {
      if (fold(written) === fold(facetValueOf(facet, text))) weights[value] = 1;
    }
    return facets.ofObject.greatest(weights, among);
  }

  private textOf({ words }: Term): string {
    const start = words[0]?.start ?? 0;
    return this.text.slice(this.text[start - 1] === '-' ? start - 1 : start, words.at(-1)?.end);
  }

  /** Plain words count for more where they stand together, as they were typed. */
  private favourPhrase(scores: Scores): void {
    const parts = this.query?.kind === 'all' ? this.query.parts : [];
    if (parts.length === 0 || this.text.includes('*')) return;
    if (!parts.every((part): part is Term => part.kind === 'term' && !part.field)) return;
    const variants = parts.flatMap((term) => this.patternOf(term, true).variants);
    const together = this.index.texts.ofObject.greatest(this.textScores({ variants, covers: () => true }), scores);
    combine(scores, together, (a, b) => a + b);
  }

  /** A query that is an object's identifier, with or without its institution's code before it, puts that object first. */
  private favourIdentified(scores: Scores, among: Scores): void {
    const [, code = '', rest = ''] = /^[\s"]*([^\s/]+)[\s/](.+)$/s.exec(this.text) ?? [];
    const codes = this.index.facets.byName.get('institution')?.values.keys() ?? [];
    const identified = [this.identifiedBy(this.text, () => among)];
    if ([...codes].some((other) => fold(other) === fold(code))) {
      identified.push(this.identifiedBy(rest, () => this.havingValue('institution', code, among)));
    }
    for (const found of identified) if (found) combine(scores, found, (score, is) => (is ? IDENTIFIED + is : score));
  }

  /** The very same text counts most, then one in another case, then one with other signs between its words. */
  private identifiedBy(text: string, among: () => Scores): Scores | undefined {
    const term = text.includes('*') ? undefined : termOf(text, true);
    if (!term) return undefined;
    const covers = (field: string): boolean => field === ID_FIELD || field === 'identifier';
    const alike = this.textScores({ variants: this.patternOf(term, true).variants, covers }, true);
    if (!alike.some(Boolean)) return undefined;

    const typed = text
      .replace(/^[\s"]+/, '')
      .replace(/(?<![\s"])[\s"]+$/, '')
      .normalize('NFC');
    const excludes = termsOf(this.query).length > termsOf(this.query, true).length;
    const closenessOf = (written = ''): number =>
      written === typed ? 3 : fold(written) === fold(typed) ? 2 : Number(!excludes);
    const closeness = alike.map((score, each) => score && closenessOf(this.index.texts.written[each]));
    return this.index.texts.ofObject.greatest(closeness, among());
  }
}

function weightOf(field: string): number {
  return FIELD_WEIGHTS[field === 'title' ? 'title' : field.includes('.') ? 'annotation' : 'core'];
}

/** Writes into the first. */
function combine(first: Scores, second: Scores, rule: (a: number, b: number) => number): Scores {
  for (let object = 0; object < first.length; object++) first[object] = rule(first[object] ?? 0, second[object] ?? 0);
  return first;
}
