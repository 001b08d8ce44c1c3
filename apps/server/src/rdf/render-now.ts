import type { Quad } from 'n3';
import { type PublicObject, publicObjectOf } from '#libs/access';
import { catalogueOf } from '#libs/formats';
import type { Vault } from '#libs/streams';
import type { Registry } from '#libs/vault';
import { quadsFor } from '#projections/rdf';

/** Any state of an object, with its links to those objects that are public today, and to today's entities. It waits for no view. */
export function renderNow(vault: Vault, registry: Registry, object: PublicObject | undefined): Promise<Quad[]> {
  const catalogue = catalogueOf(registry);
  return quadsFor(
    object,
    registry.baseUrl,
    async (id) => {
      const other = await vault.objects.load(id);
      return other && publicObjectOf(other, catalogue);
    },
    (id) => vault.entities.load(id),
  );
}
