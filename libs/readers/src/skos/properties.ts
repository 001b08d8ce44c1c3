// What each property of a concept becomes.
import type { Alignment } from '#libs/vault';
import { DC, DCTERMS, OWL, RDFS, SKOS, SKOS_XL } from './graph.js';

const ISO = 'http://purl.org/iso25964/skos-thes#';

export type Standing = 'preferred' | 'variant' | 'hidden';

export const LABELS: ReadonlyMap<string, Standing> = new Map(
  [SKOS, SKOS_XL].flatMap((namespace): [string, Standing][] => [
    [`${namespace}prefLabel`, 'preferred'],
    [`${namespace}altLabel`, 'variant'],
    [`${namespace}hiddenLabel`, 'hidden'],
  ]),
);

/** Vocabularies refine SKOS's labels with properties of their own, such as `prefFemaleLabel`. */
export const REFINED_LABEL = /[/#](pref|alt|hidden)[A-Z]\w*Label$/;

/** For a concept that has no label of SKOS's. */
export const STAND_INS = [`${RDFS}label`, `${DCTERMS}title`, `${DC}title`, `${SKOS}notation`];

/** By the type of note. */
export const NOTES: Readonly<Record<string, readonly string[]>> = {
  definition: [`${SKOS}definition`],
  scopeNote: [`${SKOS}scopeNote`],
  example: [`${SKOS}example`],
  historyNote: [`${SKOS}historyNote`],
  changeNote: [`${SKOS}changeNote`],
  note: [`${SKOS}note`, `${RDFS}comment`, `${DCTERMS}description`, `${DC}description`],
};

export const PRIVATE_NOTES: typeof NOTES = { editorialNote: [`${SKOS}editorialNote`] };

export const SOURCES = [`${DCTERMS}source`, `${DC}source`];

export const ALIGNMENTS: readonly [Alignment['type'], readonly string[]][] = [
  ['exact', [`${SKOS}exactMatch`, `${OWL}sameAs`]],
  ['close', [`${SKOS}closeMatch`]],
  ['broad', [`${SKOS}broadMatch`]],
  ['narrow', [`${SKOS}narrowMatch`]],
  ['related', [`${SKOS}relatedMatch`, `${SKOS}mappingRelation`]],
];

const hierarchical = (name: string): string[] => [
  `${SKOS}${name}`,
  ...['Generic', 'Partitive', 'Instantial'].map((kind) => `${ISO}${name}${kind}`),
];

/** By the type of link, or its inverse. */
export const RELATIONS = {
  broader: hierarchical('broader'),
  narrower: hierarchical('narrower'),
  related: [`${SKOS}related`],
  successorOf: [`${DCTERMS}replaces`],
  predecessorOf: [`${DCTERMS}isReplacedBy`],
} as const;

export const TITLES = [`${DCTERMS}title`, `${DC}title`, `${SKOS}prefLabel`, `${RDFS}label`];
export const DESCRIPTIONS = [`${DCTERMS}description`, `${DC}description`, `${SKOS}definition`, `${RDFS}comment`];
