import type { NamedNode } from 'n3';
import { DECLARED_LINK_TYPES, type HubKind, type LinkType } from '#libs/link-types';
import { iriOf, node } from '#libs/rdf';
import { english, named, type Statements } from '../statements.js';
import type { Terms } from './format-terms.js';
import type { TermNames } from './names.js';

const REQUIRED = ['label', 'description', 'inverse', 'inverseLabel', 'inverseDescription'] as const;
type Declared = Pick<LinkType, (typeof REQUIRED)[number]> & Partial<LinkType>;

const HUBS: Readonly<Record<HubKind, readonly [label: string, definition: string]>> = {
  object: ['Object', 'What an institution holds and has described.'],
  entity: ['Entity', 'A person, family, body, place, event, work or concept that records point to.'],
};

/** Each type of link and its inverse, which name each other. Throws if one lacks its inverse. */
export function linkTermsOf(
  names: TermNames,
  types: Readonly<Record<string, Declared>> = Object.fromEntries(DECLARED_LINK_TYPES),
): Terms {
  const hub = node(names.class([]));
  const classOf = (label: string, definition: string, wider?: NamedNode): Statements => ({
    'rdf:type': named('owl:Class'),
    'rdfs:label': english(label),
    'skos:definition': english(definition),
    'rdfs:subClassOf': wider,
  });
  const terms: Terms = new Map([
    [hub.value, classOf('Hub', 'Whatever the vault has given an identity, and so can link.')],
    ...Object.entries(HUBS).map(([kind, words]) => [names.class([kind]), classOf(...words, hub)] as const),
  ]);

  for (const [name, type] of Object.entries(types)) {
    const missing = REQUIRED.find((key) => !type[key]);
    if (missing) throw new Error(`link-types.json gives ${name} no ${missing}.`);
    const [forth, back] = [names.property([name]), names.property([type.inverse])];
    if (terms.has(forth) || terms.has(back))
      throw new Error(`link-types.json puts ${name} or its inverse in two pairs.`);

    const ends = type.between?.length === 1 ? node(names.class(type.between)) : hub;
    const property = (label: string, definition: string, inverse: string, broader?: string): Statements => ({
      'rdf:type': [named('owl:ObjectProperty'), forth === back ? named('owl:SymmetricProperty') : undefined],
      'rdfs:label': english(label),
      'skos:definition': english(definition),
      'rdfs:domain': ends,
      'rdfs:range': ends,
      'rdfs:subPropertyOf': iriOf(broader),
      'owl:inverseOf': node(inverse),
    });
    terms.set(back, property(type.inverseLabel, type.inverseDescription, forth, type.inverseSubPropertyOf));
    terms.set(forth, property(type.label, type.description, back, type.subPropertyOf));
  }
  return terms;
}
