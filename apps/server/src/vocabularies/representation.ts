import { readsEverything } from '#libs/access';
import { type Scheme, schemeIriOf, type Service, type Subclasses, subclassesOf } from '#libs/vault';
import type { Visitor } from '../http/authentication.js';

export interface VocabularyJson extends Pick<Scheme, 'name' | 'title' | 'description' | 'institution' | 'active'> {
  readonly iri: string;
  readonly service?: Service;
  /** Those in force. An outside vocabulary has none. */
  readonly subclasses?: Subclasses;
  /** Oldest first. */
  readonly versions: readonly Omit<Scheme['versions'][number], 'name'>[];
}

export function vocabularyJson(scheme: Scheme, { viewer, registry }: Visitor): VocabularyJson {
  const { name, title, description, institution, active, service } = scheme;
  return {
    name,
    iri: schemeIriOf(registry.baseUrl, name),
    title,
    description,
    institution,
    active,
    // An address may hold a secret, or name a host of the inner network.
    service: service && (readsEverything(viewer) ? service : { preset: service.preset, kind: service.kind }),
    subclasses: service ? undefined : subclassesOf(scheme),
    versions: scheme.versions.map(({ name: _name, ...version }) => version),
  };
}
