// vault-schema/formats/hv-entity.json says the same as a schema, and explains each part.
import type { Dating } from '../dating.js';

export const ENTITY_CLASSES = ['person', 'family', 'body', 'place', 'event', 'work', 'concept'] as const;
export type EntityClass = (typeof ENTITY_CLASSES)[number];

export type Name = {
  main: string;
  secondary?: string;
  qualifiers?: { topical?: string; geographic?: string; chronological?: string };
  /** The rule set under which it was formed. */
  rules: string;
  preferred?: boolean;
  /** It is searched for, and never shown. */
  hidden?: boolean;
  lang?: string;
  period?: Dating;
  source?: string;
};

/** In another authority file or vocabulary. */
export type OutsideIdentifier = { scheme: string; value: string };

export type Note = { value: string; lang?: string; type?: string; source?: string };

/** An entity of the vault by its UUID, or else a name or an outside IRI. */
export type Party = { role: string; entity?: string; name?: string; iri?: string; period?: Dating; note?: string };

/** The beginning or the end of an entity, or a change to it. */
export type Occurrence = {
  marks: 'beginning' | 'end' | 'change';
  type?: string;
  dating?: Dating;
  parties?: Party[];
  note?: string;
  source?: string;
};

export type Alignment = { type: 'exact' | 'close' | 'broad' | 'narrow' | 'related'; iri: string };

/** The satellite that every entity has. Its simple relations to other entities are links. */
export type EntityDescription = {
  class: EntityClass;
  subclass: string;
  names: Name[];
  identifiers?: OutsideIdentifier[];
  alignments?: Alignment[];
  language?: string;
  dating?: Dating;
  characterisation?: string;
  history?: string;
  classification?: string[];
  coordinates?: { latitude: number; longitude: number };
  events?: Occurrence[];
  /** Simple relations to what is no entity of the vault. */
  associations?: Omit<Party, 'entity'>[];
  notes?: Note[];
  privateNotes?: Note[];
  picture?: string;
  sources?: string[];
};

/** For a description that names none. */
export const USUAL_SUBCLASSES: Readonly<Record<EntityClass, string>> = {
  person: 'real person',
  family: 'family',
  body: 'organisation',
  place: 'place',
  event: 'event',
  work: 'work',
  concept: 'topic',
};
