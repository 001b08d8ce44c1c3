import { isCoreField, Refusal } from '#libs/vault';
import { fold, type Inflector } from '#libs/words';
import type { Reach } from './concepts/reach.js';
import { facetValueOf, ID_FIELD } from './document.js';
import type { Scores, SearchIndex } from './memory/search-index.js';
import { isWithin, type Pattern, textScoresOf } from './patterns.js';
import { parseQuery, type Query, type Term, termOf, termsOf, type Word } from './query.js';
import { type Leeway, type Variants, variantsOf } from './variants.js';

/** More than all the words of a query can earn. */
const DIRECT = 1_000_000;
const IDENTIFIED = 10 * DIRECT;
/** How many words of texts a query may compare: so many for a start, and all that there are so many times over. */
const [FREE_STEPS, MOST_PASSES] = [2_000_000, 3];
/** For these, `field:word` asks for a whole value of the facet. */
const FACET_FIELDS = ['institution', 'dataset', 'century', 'language'];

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

  /** @param reach what else the query finds, which comes after all that its own words do */
  scores(among: Scores, reach?: Reach): Scores {
    if (this.text.trim() === '' || this.text.trim() === '*') return among;
    if (!this.query) return new Uint32Array(among.length);
    const scores = this.evaluate(this.query, among, true);
    this.favourPhrase(scores);
    // The same words are compared once more, which must not cost the query its answer.
    if (reach) this.steps = 0;
    const reached = reach ? this.evaluate(reach.query, among, true, reach) : scores;
    combine(scores, reached, (direct, score) => score && (direct ? DIRECT + direct : score));
    this.favourIdentified(scores, among);
    return scores;
  }

  patternOf(term: Term, isWanted: boolean): Pattern {
    const { words, field, isQuoted } = term;
    const leeway: Leeway = isQuoted ? 'diacritics' : isWanted && words.length === 1 ? 'parts' : 'inflection';
    const pattern = this.patterns.get(term) ?? {
      variants: words.map((word) => this.variantsOf(word, leeway)),
      covers: (other: string) => isWithin(other, field),
    };
    this.patterns.set(term, pattern);
    return pattern;
  }

  private variantsOf(word: Word, leeway: Leeway): Variants {
    const variants = variantsOf(word, leeway, this.index.texts, this.inflect);
    this.spend(variants.size);
    return variants;
  }

  private readonly spend = (steps: number): void => {
    const { texts, mentions } = this.index;
    this.steps += steps;
    if (this.steps <= FREE_STEPS + MOST_PASSES * (texts.words.all.length + mentions.names.words.all.length)) return;
    throw new Refusal('invalid-parameter', 'q matches too many words. Use fewer stars, or more letters beside them.');
  };

  private evaluate(query: Query, among: Scores, isWanted: boolean, reach?: Reach): Scores {
    if (query.kind === 'not') {
      const excluded = this.evaluate(query.part, among, !isWanted, reach);
      return combine(excluded, among, (score, isAmong) => (isAmong && !score ? 1 : 0));
    }
    if (query.kind === 'term') {
      const facet = fold(query.field ?? '');
      if (FACET_FIELDS.includes(facet)) return this.havingValue(facet, this.textOf(query), among);
      const own = this.index.texts.ofObject.greatest(this.textScores(this.patternOf(query, isWanted)), among);
      return bestOf(own, [reach?.byNames(query, among, isWanted, this.spend)]);
    }
    if (query.kind === 'phrase') {
      const own = this.evaluate({ kind: 'all', parts: query.terms }, among, isWanted, reach);
      return bestOf(own, reach?.byConcepts(query, among, isWanted) ?? []);
    }
    return query.parts.reduce((soFar, part, place) => {
      const scores = this.evaluate(part, query.kind === 'all' ? soFar : among, isWanted, reach);
      if (place === 0) return scores;
      return combine(scores, soFar, query.kind === 'all' ? (a, b) => a && a + b : (a, b) => a + b);
    }, among);
  }

  private textScores(pattern: Pattern, mustFill = false): Uint32Array {
    return textScoresOf(this.index.texts, pattern, this.spend, mustFill);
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
    const closeness = alike.map((score, each) => score && closenessOf(this.index.texts.writtenOf(each)));
    return this.index.texts.ofObject.greatest(closeness, among());
  }
}

/** Writes into the first. */
function bestOf(first: Scores, others: readonly (Scores | undefined)[]): Scores {
  for (const other of others) if (other) combine(first, other, Math.max);
  return first;
}

/** Writes into the first. */
function combine(first: Scores, second: Scores, rule: (a: number, b: number) => number): Scores {
  for (let object = 0; object < first.length; object++) first[object] = rule(first[object] ?? 0, second[object] ?? 0);
  return first;
}
