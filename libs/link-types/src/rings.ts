// The rules for links that no one stream can guard.
import { type Linked, type LinkName, Refusal } from '#libs/vault';

/** The declared types by which no hub may come to be above itself, with what a hub is to one above it. */
const HIERARCHIES: ReadonlyMap<string, string> = new Map([
  ['partOf', 'a part of'],
  ['broader', 'narrower than'],
  ['childOf', 'a descendant of'],
]);

type Hubs = (id: string) => Promise<(Linked & { readonly mergedInto?: string }) | undefined>;

/** Equal for any two links of which one bears on whether the other may be written. */
export function turnOfLink(holder: string, { type, target }: LinkName): string {
  return HIERARCHIES.has(type) ? type : [type, ...[holder, target].sort()].join();
}

/** A link to an entity that has been merged leads on to its survivor. */
export async function refuseIfRing(holder: string, { type, target }: LinkName, hubs: Hubs): Promise<void> {
  const below = HIERARCHIES.get(type);
  if (!below) return;
  const above = new Set([target]);
  for (const id of above) {
    const hub = await hubs(id);
    for (const link of hub?.links.values() ?? []) if (link.type === type) above.add(link.target);
    if (hub?.mergedInto) above.add(hub.mergedInto);
    if (above.has(holder))
      throw new Refusal('wrong-state', `${target} is ${below} ${holder}, so it cannot also be above it.`);
  }
}
