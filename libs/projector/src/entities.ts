import { publicEntityOf } from '#libs/access';
import { catalogueOf } from '#libs/formats';
import type { Vault } from '#libs/streams';
import { byStream, type Entity, entityIdIn, type Fact, isEntityFact, type VaultEvent } from '#libs/vault';
import { forgetObjects } from './carriers.js';
import type { Control } from './control.js';
import { asViewDb } from './generations.js';
import { writeOrPark } from './parking.js';
import type { EntityView } from './projection.js';

/** As `writeEntities`, for those that the events touch, as they stand now. */
export async function writeTouchedEntities(
  trx: Control,
  view: EntityView,
  vault: Vault,
  facts: readonly Fact<VaultEvent>[],
): Promise<string[]> {
  const firsts = [...byStream(facts.filter(isEntityFact)).values()].flatMap((own) => own.slice(0, 1));
  const areNew = firsts.every(({ revision }) => revision === 0);
  const found = await Promise.all(firsts.map(({ stream }) => vault.entities.glance(entityIdIn(stream) ?? '')));
  return writeEntities(
    trx,
    view,
    vault,
    found.filter((entity) => !!entity),
    areNew,
  );
}

/** Gives the objects and entities that must now be written again. */
export async function writeEntities(
  trx: Control,
  view: EntityView,
  vault: Vault,
  entities: readonly Entity[],
  areNew: boolean,
): Promise<string[]> {
  if (entities.length === 0) return [];
  const registry = await vault.registry();
  const catalogue = catalogueOf(registry);

  if (!areNew) await forgetObjects(trx, entities);
  const parked = await writeOrPark(trx, entities, (some) =>
    view.write(
      asViewDb(trx),
      some.map((entity) => publicEntityOf(entity, catalogue)),
      areNew,
      registry,
      (id) => vault.entities.load(id),
    ),
  );
  if (!areNew && parked.length > 0) await view.remove(asViewDb(trx), parked, registry);
  return (await view.misledBy?.(asViewDb(trx), entities)) ?? [];
}
