import { languageTagOf } from '../core-builder.js';
import { find, type Finder, langOf, select, type Selector, webAddress } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';

/** How fit a label is to stand for its concept, the fittest first, by its `pref` as a word or in LIDO's terminology. */
const RANKS: readonly RegExp[] = [/preferred|lido00169/i, /^$/, /display|lido00526/i];

export function rankOf(label: XmlNode): number {
  if (label.attribute('addedSearchTerm') === 'yes') return RANKS.length + 1;
  const rank = RANKS.findIndex((pattern) => pattern.test(label.attribute('pref') ?? ''));
  return rank < 0 ? RANKS.length : rank;
}

const LABELS = 'term|Concept|nameActorSet|namePlaceSet|legalBodyName|eventName';

/** All that a concept, an actor, a place or a body is called. */
export function labelsOf(thing: XmlNode): XmlNode[] {
  const labels = thing.all(LABELS).flatMap((node) => {
    return node.name === 'term' ? [node] : node.all('appellationValue|prefLabel');
  });
  return (thing.children.length > 0 ? labels : [thing]).filter(({ text }) => text);
}

/** Those of the best rank, in the language of the record if there are any. Translations would split a facet. */
function bestLabelsOf(thing: XmlNode): XmlNode[] {
  const labels = labelsOf(thing);
  const rank = Math.min(...new Set(labels.map(rankOf)));
  const fittest = labels.filter((label) => rankOf(label) === rank);
  const inLanguageOf = (model?: XmlNode): XmlNode[] =>
    fittest.filter((label) => languageTagOf(langOf(label)) === languageTagOf(model && langOf(model)));
  const native = inLanguageOf(thing);
  return native.length > 0 ? native : inLanguageOf(fittest[0]);
}

/** The terms of the concepts at a path. Some museums put several subjects into one concept, so each counts. */
export function termsAt(at: Finder): Finder {
  return (node) => find(node, at).flatMap(bestLabelsOf);
}

/** What the first thing at a path is best called. */
export function labelAt(at: Finder): Selector {
  return (node) => find(node, termsAt(at))[0]?.text;
}

export const addressOfConcept = webAddress('conceptID', 'Concept/@about');

export const addressOfTerm: Selector = (term) => {
  const concept = term.name === 'prefLabel' ? term.parent?.parent : term.parent;
  return concept && bestLabelsOf(concept).length === 1 ? select(concept, addressOfConcept) : undefined;
};

/** A `type` or a `label` in words. The codes of LIDO's terminology would tell a reader nothing. */
export function wordsAt(...paths: readonly string[]): Selector {
  return paths.map((path) => (node: XmlNode) => {
    const last = select(node, path)?.replace(/^https?:.*[/#]/, '');
    return last && /^(lido|[PQ])?\d+$/.test(last) ? undefined : last;
  });
}
