import type { Quad } from 'n3';
import { textOf } from '#libs/rdf';
import type { Vault } from '#libs/streams';
import { chosenNameOf, entityIriOf, fullFormOf, preferenceOf, type Registry } from '#libs/vault';
import { about, entityIdAt } from '#projections/rdf';

/** For a page, which names each entity that it links to. It waits for no view. */
export async function entityLabelsFor(vault: Vault, registry: Registry, quads: readonly Quad[]): Promise<Quad[]> {
  const { baseUrl } = registry;
  const ids = new Set(quads.flatMap(({ object }) => entityIdAt(object.value, baseUrl) ?? []));
  const entities = await Promise.all([...ids].map((id) => vault.entities.load(id)));
  return entities.flatMap((entity) => {
    if (!entity) return [];
    const name = chosenNameOf(entity.description, preferenceOf(registry));
    return about(entityIriOf(baseUrl, entity.id), { 'rdfs:label': textOf(fullFormOf(name), name.lang) });
  });
}
