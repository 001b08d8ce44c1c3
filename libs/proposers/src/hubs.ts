import type { Vault } from '#libs/streams';
import { type HeritageObject, survivorOf } from '#libs/vault';

export async function objectsNamed(vault: Vault, ids: readonly string[]): Promise<HeritageObject[]> {
  return (await Promise.all(ids.map((id) => vault.objects.glance(id)))).filter((object) => !!object);
}

/** Gives the entity that stands for each of these after any mergers. Any other stands for itself. */
export async function survivorsOf(vault: Vault, entities: readonly string[]): Promise<(entity: string) => string> {
  const mergedInto = async (id: string): Promise<string | undefined> => (await vault.entities.load(id))?.mergedInto;
  const survivors = new Map(
    await Promise.all([...new Set(entities)].map(async (id) => [id, await survivorOf(id, mergedInto)] as const)),
  );
  return (entity) => survivors.get(entity) ?? entity;
}
