import { ENTITY_CLASSES, type EntityClass, USUAL_SUBCLASSES } from './description.js';

/** The first of each list is for a description that names none. */
export type Subclasses = Readonly<Record<EntityClass, readonly string[]>>;

/** Beside the usual ones. They follow the examples of the INTERMI model. */
const FURTHER: Subclasses = {
  person: ['religious figure', 'fictional figure', 'legendary figure', 'animal', 'fictional being'],
  family: ['branch of a family', 'fictional family'],
  body: ['territorial administration', 'party or movement', 'association', 'company'],
  place: ['state', 'country', 'historical region', 'settlement', 'landform'],
  event: ['organised event', 'commemorative date', 'war or battle'],
  work: ['literary work', 'work of art', 'document', 'structure', 'building', 'programme or project'],
  concept: [
    'kind of object',
    'category of people or bodies',
    'abstraction',
    'material',
    'technique',
    'period',
    'genre or form',
  ],
};

/** A vocabulary's own list for a class takes the place of the starting one. */
export function subclassesOf({ subclasses = {} }: { subclasses?: Partial<Subclasses> } = {}): Subclasses {
  const listOf = (kind: EntityClass): readonly string[] =>
    subclasses[kind] ?? [USUAL_SUBCLASSES[kind], ...FURTHER[kind]];
  return Object.fromEntries(ENTITY_CLASSES.map((kind) => [kind, listOf(kind)])) as Subclasses;
}
