import type { EntityDescription } from '#libs/vault';
import { ENTITY_CLASS_ROWS, type EntityClassRow } from './tables.js';

/** By the first row that fits. A word of the subclass may be in the plural. */
export function classesOfEntity(description: Pick<EntityDescription, 'class' | 'subclass'>): EntityClassRow['classes'] {
  const given = description.subclass.toLowerCase().split(/[^\p{L}-]+/u);
  const isGiven = (word: string): boolean => given.includes(word) || given.includes(`${word}s`);
  const row = ENTITY_CLASS_ROWS.find((each) => each.class === description.class && (each.words?.some(isGiven) ?? true));
  if (!row) throw new Error(`entity-classes.json has no row for a ${description.class}.`);
  return row.classes;
}
