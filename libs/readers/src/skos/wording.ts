import type { Name, Note } from '#libs/vault';
import { type Graph, idsOf, isBlank, RDF, RDFS, type Resource, SKOS_XL, type Value, valuesOf } from './graph.js';
import { LanguageTags } from './language-tags.js';
import { LABELS, type NOTES, REFINED_LABEL, STAND_INS, type Standing } from './properties.js';

/** The rule set of the names that come from SKOS. */
export const SKOS_RULES = 'SKOS';

export interface Text {
  readonly value: string;
  readonly lang?: string;
}

/** A graph has no order, so texts are sorted: the same statements give the same description however they are written. */
export function sortedOnce<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const byKey = new Map(items.map((item) => [keyOf(item), item]));
  return [...byKey].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, item]) => item);
}

const keyOf = ({ value, lang = '' }: Text): string => `${lang} ${value}`;

/** The labels and notes of a graph's resources. */
export class Wording {
  readonly tags = new LanguageTags();

  constructor(private readonly graph: Graph) {}

  /** Literals, and the texts of the resources that stand for labels and notes. One that has no text is cited by its IRI. */
  textsOf(resource: Resource | undefined, properties: readonly string[], { mayCite = false } = {}): Text[] {
    const literalsOf = (value: Value): Value[] => {
      if (value.isLiteral) return [value];
      const held = valuesOf(this.graph.resources.get(value.text), `${SKOS_XL}literalForm`, `${RDF}value`);
      return held.length === 0 && mayCite && !isBlank(value.text) ? [value] : held.filter(({ isLiteral }) => isLiteral);
    };
    const texts = valuesOf(resource, ...properties)
      .flatMap(literalsOf)
      .map(({ text, lang }) => ({ value: text.trim(), lang: this.tags.of(lang) }));
    return sortedOnce(
      texts.filter(({ value }) => value !== ''),
      keyOf,
    );
  }

  notesOf(resource: Resource, kinds: typeof NOTES): Note[] {
    return Object.entries(kinds).flatMap(([type, properties]) =>
      this.textsOf(resource, properties, { mayCite: true }).map((text) => ({ ...text, type })),
    );
  }

  /** No names, if it has nothing to be called by. */
  namesOf(concept: Resource): { names: Name[]; warnings: string[] } {
    const labelsOf = (properties: readonly string[]): Text[] =>
      this.textsOf(concept, properties).map(({ value, lang }) => ({ value: value.replace(/[ \t\n]+/g, ' '), lang }));
    const labelled = (standing: Standing): Text[] =>
      labelsOf([...concept.properties.keys()].filter((property) => this.standingOf(property) === standing));
    const warnings: string[] = [];
    let wanted = labelled('preferred');
    if (wanted.length === 0) {
      const [label, ...others] = STAND_INS.map((property) => labelsOf([property]));
      const variant = byLanguage(labelled('variant')).flatMap((texts) => texts.slice(0, 1));
      wanted = [label ?? [], variant, ...others].find(({ length }) => length > 0) ?? [];
      if (!wanted[0]) return { names: [], warnings };
      warnings.push(`the concept has no skos:prefLabel, so it is called "${wanted[0].value}".`);
    }

    const names = new Map<string, Name>();
    const add = (text: Text, marks: Partial<Name>): void => {
      if (!names.has(keyOf(text)))
        names.set(keyOf(text), { main: text.value, lang: text.lang, rules: SKOS_RULES, ...marks });
    };
    for (const texts of byLanguage(sortedOnce(wanted, keyOf))) {
      const [first, second] = texts;
      if (first) add(first, { preferred: true });
      if (!first || !second) continue;
      const where = first.lang ? `in the language ${first.lang}` : 'without a language';
      warnings.push(
        `the concept has ${texts.length} preferred labels ${where}. "${first.value}" stays preferred, and the rest become variants.`,
      );
    }
    for (const text of [...wanted, ...labelled('variant')]) add(text, {});
    for (const text of labelled('hidden')) add(text, { hidden: true });
    return { names: [...names.values()], warnings };
  }

  private standingOf(property: string): Standing | undefined {
    const above = idsOf(this.graph.resources.get(property), `${RDFS}subPropertyOf`).map((each) => LABELS.get(each));
    const refined = REFINED_LABEL.exec(property)?.[1] ?? above.find(Boolean);
    if (LABELS.has(property) || !refined) return LABELS.get(property);
    return refined === 'hidden' ? 'hidden' : 'variant';
  }
}

function byLanguage(texts: readonly Text[]): Text[][] {
  const languages = new Set(texts.map(({ lang }) => lang));
  return [...languages].map((language) => texts.filter(({ lang }) => lang === language));
}
