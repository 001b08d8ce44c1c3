// What the log says of a scheme. A view may lag or be paused, and an import must not depend on that.
import { pagesOf } from '#libs/event-log';
import type { Vault } from '#libs/streams';
import { type EntityDescription, type EntityEvent, entityIdIn, entityIdOf, STATED_BY } from '#libs/vault';

type DataOf<Type> = Extract<EntityEvent, { type: Type }>['data'];

async function* everSaid<Type extends EntityEvent['type']>(
  { log }: Vault,
  type: Type,
): AsyncGenerator<[id: string, data: DataOf<Type>]> {
  for await (const page of pagesOf(log, { after: log.start, types: [type] })) {
    for (const { stream, data } of page) {
      const id = entityIdIn(stream);
      if (id && data) yield [id, data as DataOf<Type>];
    }
  }
}

export async function* membersOf(vault: Vault, scheme: string): AsyncGenerator<string> {
  for await (const [id, { localId }] of everSaid(vault, 'EntityRegistered'))
    if (entityIdOf(scheme, localId) === id) yield id;
}

/** For each of the wanted keys, the entities of any scheme whose description has ever had it. */
export async function everDescribedBy(
  vault: Vault,
  wanted: ReadonlySet<string>,
  keysOf: (description: EntityDescription) => string[],
): Promise<Map<string, Set<string>>> {
  const found = new Map<string, Set<string>>();
  if (wanted.size === 0) return found;
  for await (const [id, { description }] of everSaid(vault, 'EntityDescribed'))
    for (const key of keysOf(description)) if (wanted.has(key)) found.set(key, (found.get(key) ?? new Set()).add(id));
  return found;
}

/** The links that a record has ever stated by their inverse, each with the entity that holds it. */
export async function* everInverted(vault: Vault): AsyncGenerator<{ holder: string; target: string }> {
  for await (const [holder, { deliveredAs, target }] of everSaid(vault, 'LinkStated'))
    if (deliveredAs === STATED_BY.target) yield { holder, target };
}
