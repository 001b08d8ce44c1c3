import { isPublic, publicObjectOf } from '#libs/access';
import { catalogueOf } from '#libs/formats';
import type { Vault } from '#libs/streams';
import { institutionOf, objectIriOf } from '#libs/vault';
import { copiesOf } from './copies.js';
import type { Item } from './item.js';
import { referencesOf } from './references.js';
import { statementsOf, wholesOf, withoutEchoes } from './statements.js';

/** Those of the objects that are public at this moment, which may be later than their headers. */
export async function itemsOf(vault: Vault, ids: readonly string[], vaultName: string): Promise<Map<string, Item>> {
  const objects = await Promise.all(ids.map((id) => vault.objects.glance(id)));
  const registry = await vault.registry();
  const { baseUrl } = registry;
  const shown = objects.flatMap((object) => (object && publicObjectOf(object, catalogueOf(registry))) ?? []);
  const wholes = await Promise.all([...new Set(shown.flatMap(wholesOf))].map((id) => vault.objects.glance(id)));
  const publicWholes = new Set(wholes.flatMap((whole) => (whole && isPublic(whole) ? whole.id : [])));

  return new Map(
    shown.map((object) => [
      object.id,
      {
        baseUrl,
        iri: objectIriOf(baseUrl, object.id),
        localId: object.localId,
        page: `${objectIriOf(baseUrl, object.id)}?format=html`,
        statements: withoutEchoes(statementsOf(object)),
        references: referencesOf(object, baseUrl),
        wholes: wholesOf(object).flatMap((id) => (publicWholes.has(id) ? objectIriOf(baseUrl, id) : [])),
        copies: copiesOf(object, baseUrl),
        institutionName: institutionOf(registry, object.institution).name,
        vaultName,
      },
    ]),
  );
}
