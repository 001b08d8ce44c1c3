import { entityIriOf, labelOf, type Preference, type Registry } from '#libs/vault';
import type { Card } from './rows.js';

/** What the showing of entities depends on: the vocabularies that are on, the base URL, and the viewer's preference. */
export interface Viewpoint {
  readonly registry: Registry;
  readonly preference: Preference;
  /** The most wanted first. */
  readonly languages: readonly string[];
}

/** What a list shows of an entity. */
export interface ListedEntity extends Omit<Card, 'scheme' | 'names' | 'deprecation'> {
  readonly iri: string;
  readonly vocabulary: string;
  readonly label: string;
  readonly deprecated?: Card['deprecation'];
}

export function labelFor(card: Pick<Card, 'names'>, { preference, languages }: Viewpoint): string {
  return labelOf(card, { ...preference, languages });
}

export function listedEntityOf(card: Card, viewpoint: Viewpoint): ListedEntity {
  const { id, scheme, names, deprecation, ...rest } = card;
  const iri = entityIriOf(viewpoint.registry.baseUrl, id);
  return { id, iri, vocabulary: scheme, label: labelFor({ names }, viewpoint), ...rest, deprecated: deprecation };
}

/** In lower case, those that are on and hold entities of the vault. */
export function activeSchemesOf({ schemes }: Registry): string[] {
  return [...schemes].flatMap(([name, { active, service }]) => (active && !service ? name : []));
}
