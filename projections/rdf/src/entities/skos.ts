import type { Literal } from 'n3';
import type { PublicEntity } from '#libs/access';
import { iriOf, textOf } from '#libs/rdf';
import { chosenNameOf, fullFormOf, type Name, type Preference } from '#libs/vault';
import { named, type Statements } from '../publishing/statements.js';

type Description = PublicEntity['description'];

/** A note of any other type is a scope note. */
const NOTE_TYPES = ['note', 'definition', 'example', 'historyNote', 'editorialNote', 'changeNote'];
const ALIGNMENTS = ['exact', 'close', 'broad', 'narrow', 'related'];

const textOfName = (name: Name): Literal => textOf(fullFormOf(name), name.lang);

/** What a concept says of itself. Its relations are links. */
export function conceptStatements(description: Description, preference: Preference): Statements {
  const { identifiers = [], alignments = [] } = description;
  const matches = ALIGNMENTS.map((type) => [
    `skos:${type}Match`,
    alignments.filter((alignment) => alignment.type === type).map(({ iri }) => iriOf(iri)),
  ]);
  return {
    'rdf:type': named('skos:Concept'),
    'skos:notation': identifiers.filter(({ scheme }) => scheme === 'notation').map(({ value }) => textOf(value)),
    ...labelsOf(description, preference),
    ...notesOf(description),
    ...(Object.fromEntries(matches) as Statements),
  };
}

/** SKOS allows one preferred label in a language, and no text as a label of two kinds. */
function labelsOf({ names }: Description, preference: Preference): Statements {
  const chosen = chosenNameOf({ names }, preference);
  const candidates = names.filter((name) => name === chosen || (name.preferred && !name.hidden));
  const languageOf = (name: Name): string => textOfName(name).language;
  const preferred = [...new Set(candidates.map(languageOf))].map((language) =>
    chosenNameOf({ names: candidates.filter((name) => languageOf(name) === language) }, preference),
  );

  const taken = new Set<string>();
  const untaken = (some: readonly Name[]): Literal[] =>
    some.map(textOfName).filter(({ id }) => !taken.has(id) && taken.add(id));
  return {
    'skos:prefLabel': untaken(preferred),
    'skos:altLabel': untaken(names.filter(({ hidden }) => !hidden)),
    'skos:hiddenLabel': untaken(names),
  };
}

function notesOf({ language, characterisation, history, notes = [] }: Description): Statements {
  const all: { value?: string; type?: string; lang?: string }[] = [
    { value: characterisation, type: 'definition' },
    { value: history, type: 'historyNote' },
    ...notes,
  ];
  const texts: Record<`skos:${string}`, Literal[]> = {};
  for (const { value, type = '', lang = language } of all) {
    const name = NOTE_TYPES.includes(type) ? type : 'scopeNote';
    if (value) (texts[`skos:${name}`] ??= []).push(textOf(value, lang));
  }
  return texts;
}
