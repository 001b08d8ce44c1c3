import { plainFormOf } from '#libs/vault';
import { fold, type Inflector } from '#libs/words';
import { activeSchemesOf, labelFor, type Viewpoint } from '../entities/listed.js';
import { foldedWordsOf } from '../entities/rows.js';
import type { StandingEntity } from '../entities/standing.js';
import type { Referent } from '../memory/mentions.js';
import type { Scores, SearchIndex } from '../memory/search-index.js';
import { isWithin, type Pattern, textScoresOf, weightOf } from '../patterns.js';
import { type Phrase, type Query, type Term, termsOf } from '../query.js';
import { variantsOf } from '../variants.js';
import type { ExpandedQuery, Expansion } from './expansion.js';
import { type Label, labelFrom } from './label.js';
import { CODE_FIELDS } from './phrases.js';
import { type Sighting, sightingsOf } from './sightings.js';

/** What an answer says of a phrase that was expanded. */
export interface ExpansionReport {
  readonly words: string;
  readonly excluded: boolean;
  readonly concepts: readonly { readonly id: string; readonly vocabulary: string; readonly label: string }[];
  /** How many narrower concepts were sought too. */
  readonly narrower: number;
  /** The first of the labels that some object holds. */
  readonly labels: readonly string[];
  /** Whether concepts or labels were left out for their number or their depth. */
  readonly truncated: boolean;
}

interface SoughtLabel {
  readonly label: Label;
  readonly likeness: number;
  readonly isHidden: boolean;
}

/** Another label of the concept, in any field of the core, outweighs a narrower concept in a title. */
const LIKENESS = { same: 900, narrower: 100 } as const;
/** What a word of an entity's name is worth beside the same word in the object. */
const NAME_SHARE = 0.5;
const MOST_LABELS_REPORTED = 50;
/** A painter called Fox is no animal, so labels are sought in these only if the query names the field. */
const NAME_FIELDS = ['creator', 'contributor', 'publisher'];

/** What a query finds besides its own words: by the names of the objects' entities, and by its concepts. */
export class Reach {
  readonly query: Query;
  /** The references by which a part of the query that is no exclusion has found something. */
  readonly wantedReferences = new Set<number>();
  private readonly sightings = new Map<Phrase, Sighting<SoughtLabel>[]>();
  private readonly schemes: ReadonlySet<string>;
  private readonly words: ReadonlySet<string>;

  constructor(
    private readonly expanded: ExpandedQuery,
    private readonly index: SearchIndex,
    private readonly viewpoint: Viewpoint,
    private readonly inflect: Inflector,
  ) {
    this.query = expanded.query;
    this.schemes = new Set(activeSchemesOf(viewpoint.registry));
    this.words = new Set(termsOf(this.query).flatMap(({ words }) => words.map(({ spelling }) => fold(spelling))));
    for (const [phrase, expansion] of expanded.expansions) {
      const field = phrase.terms[0]?.field;
      const covers = (other: string): boolean =>
        field ? isWithin(other, field) : !CODE_FIELDS.includes(other) && !NAME_FIELDS.includes(other);
      this.sightings.set(phrase, sightingsOf(labelsOf(expansion), index.texts, covers, inflect));
    }
  }

  get reports(): ExpansionReport[] {
    return Array.from(this.expanded.expansions, ([phrase, { concepts, narrower, isTruncated }]) => {
      const shown = this.sightings.get(phrase)?.flatMap(({ sought }) => (sought.isHidden ? [] : sought.label.written));
      return {
        words: phrase.written,
        excluded: phrase.isExcluded,
        concepts: concepts.map((each) => ({
          id: each.id,
          vocabulary: each.scheme,
          label: labelFor(each, this.viewpoint),
        })),
        narrower: narrower.length,
        labels: [...new Set(shown)].slice(0, MOST_LABELS_REPORTED),
        truncated: isTruncated,
      };
    });
  }

  /** What to highlight in one object, each in the texts where it counted. */
  patternsIn(object: number): Pattern[] {
    const { texts } = this.index;
    const own = [...texts.ofObject.at(object)];
    const wanted = [...this.sightings].flatMap(([phrase, sightings]) => (phrase.isExcluded ? [] : sightings));
    return wanted.flatMap(({ variants, texts: holders }) => {
      const held = own.filter((text) => holders.has(text));
      const covers: Pattern['covers'] = (field, written) =>
        held.some((text) => texts.kinds[text]?.field === field && (texts.writtenOf(text) ?? written) === written);
      return held.length > 0 ? { variants, covers } : [];
    });
  }

  /** Scores the objects that point to an entity with the term in a name. Nothing is given if there are none. */
  byNames(term: Term, among: Scores, isWanted: boolean, spend: (steps: number) => void): Scores | undefined {
    const { names } = this.index.mentions;
    const leeway = term.isQuoted ? 'diacritics' : 'inflection';
    const variants = term.words.map((word) => variantsOf(word, leeway, names, this.inflect));
    if (variants.some(({ size }) => size === 0)) return undefined;
    const scores = textScoresOf(names, { variants, covers: (field) => isWithin(field, term.field) }, spend);

    const bestOf = (list: number): number =>
      names.ofObject.at(list).reduce((best, text) => Math.max(best, scores[text] ?? 0), 0);
    return this.byReferents(among, isWanted, ({ entity, plainNames, fullNames }) => {
      const qualified = bestOf(fullNames);
      if (qualified === 0 || !this.schemes.has(entity.scheme.toLowerCase())) return 0;
      return NAME_SHARE * (bestOf(plainNames) || (this.isNamed(entity) ? qualified : 0));
    });
  }

  /** Scores the objects that hold a label of the phrase's concepts, and those that point to one. */
  byConcepts(phrase: Phrase, among: Scores, isWanted: boolean): (Scores | undefined)[] {
    const { texts } = this.index;
    const scores = new Uint32Array(texts.count);
    for (const { sought, texts: holders } of this.sightings.get(phrase) ?? []) {
      for (const text of holders) {
        scores[text] = Math.max(scores[text] ?? 0, sought.likeness * weightOf(texts.kinds[text]?.field ?? ''));
      }
    }

    const expansion = this.expanded.expansions.get(phrase);
    const likenesses = new Map(expansion && conceptsOf(expansion).map(([{ id }, likeness]) => [id, likeness]));
    const pointing = this.byReferents(among, isWanted, ({ entity }, field) => {
      const likeness = likenesses.get(entity.id);
      return likeness && isWithin(field, phrase.terms[0]?.field) ? likeness * weightOf(field) : 0;
    });
    return [texts.ofObject.greatest(scores, among), pointing];
  }

  private byReferents(
    among: Scores,
    isWanted: boolean,
    scoreOf: (referent: Referent, field: string) => number,
  ): Scores | undefined {
    const { references, ofObject } = this.index.mentions;
    let scores: Uint32Array | undefined;
    for (const [number, { field, referents }] of references.entries()) {
      const score = referents.reduce((best, referent) => Math.max(best, scoreOf(referent, field)), 0);
      if (score === 0) continue;
      (scores ??= new Uint32Array(references.length))[number] = score;
      if (isWanted) this.wantedReferences.add(number);
    }
    return scores && ofObject.greatest(scores, among);
  }

  /** A qualifier counts only beside a word of the name, or a year would find all works of whoever died in it. */
  private isNamed({ allNames }: StandingEntity): boolean {
    return allNames.some((name) => foldedWordsOf(plainFormOf(name)).some((word) => this.words.has(word)));
  }
}

function conceptsOf({ concepts, narrower }: Expansion): (readonly [StandingEntity, number])[] {
  return [
    ...concepts.map((concept) => [concept, LIKENESS.same] as const),
    ...narrower.map((concept) => [concept, LIKENESS.narrower] as const),
  ];
}

function labelsOf(expansion: Expansion): SoughtLabel[] {
  return conceptsOf(expansion).flatMap(([{ allNames }, likeness]) =>
    allNames.flatMap((name) => {
      const label = labelFrom(plainFormOf(name), name.lang);
      return label ? { label, likeness, isHidden: !!name.hidden } : [];
    }),
  );
}
