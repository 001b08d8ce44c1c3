import { Injectable } from '@nestjs/common';
import { publicEntityOf } from '#libs/access';
import { catalogueOf } from '#libs/formats';
import type { Exported, Target } from '#libs/marc-authority';
import { Projector, type ViewDb } from '#libs/projector';
import { Vault } from '#libs/streams';
import {
  type Entity,
  existingEntity,
  fullFormOf,
  type Link,
  linkKeyOf,
  type Name,
  Refusal,
  type Registry,
  schemeOf,
} from '#libs/vault';
import { entityIdsOf, listEntityLinks, searchProjection } from '#projections/search';

const PAGE_SIZE = 100;
const LINKS_AT_ONCE = 1000;

/** What the search view knows of an entity beyond its own stream. */
interface Listed {
  readonly links: readonly Link[];
  /** The IDs of those that have been merged into it. */
  readonly merged: readonly string[];
}

/** Gathers what is public of entities, and of those that their records name. */
@Injectable()
export class AuthorityRecords {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
  ) {}

  async one(registry: Registry, id: string): Promise<Exported> {
    const entity = existingEntity(await this.vault.entities.load(id));
    const view = this.projector.view(searchProjection.name);
    const listed = await view.read(await this.vault.log.head(), (db) => listedOf(db, entity, registry));
    return this.exported(entity, listed, registry);
  }

  /** The search view says which entities there are and what leads to them, and the log what each is when its turn comes. */
  async ofScheme(registry: Registry, name: string): Promise<AsyncIterable<Exported[]>> {
    const scheme = schemeOf(registry, name);
    if (scheme.service)
      throw new Refusal('wrong-state', `"${scheme.name}" is an outside vocabulary, so it holds no entities.`);
    const view = this.projector.view(searchProjection.name);
    const idsAfter = (after?: string, minPosition?: string): Promise<string[]> =>
      view.read(minPosition, (db) => entityIdsOf(db, scheme.name, { after, limit: PAGE_SIZE }));
    // A view that cannot catch up is refused before the answer begins, so that no part passes for the whole.
    const first = await idsAfter(undefined, await this.vault.log.head());
    return this.pages(first, idsAfter, registry);
  }

  private async *pages(
    first: string[],
    idsAfter: (id?: string) => Promise<string[]>,
    registry: Registry,
  ): AsyncGenerator<Exported[]> {
    for (let ids = first; ids.length > 0; ids = await idsAfter(ids.at(-1))) {
      const entities = (await Promise.all(ids.map((id) => this.vault.entities.glance(id)))).filter((each) => !!each);
      const linked = await this.projector.view(searchProjection.name).read(undefined, async (db) => {
        const found: { entity: Entity; listed: Listed }[] = [];
        for (const entity of entities) found.push({ entity, listed: await listedOf(db, entity, registry) });
        return found;
      });
      yield await Promise.all(linked.map(({ entity, listed }) => this.exported(entity, listed, registry)));
    }
  }

  /** Its own links come first, and then those of the listed ones that say something else. */
  private async exported(entity: Entity, listed: Listed, registry: Registry): Promise<Exported> {
    const catalogue = catalogueOf(registry);
    const shown = publicEntityOf(entity, catalogue);
    const all = [...shown.links, ...listed.links];
    const successor = shown.mergedInto ?? shown.deprecation?.replacedBy;
    const targets = new Map<string, Target>();
    for (const id of new Set([...all.map(({ target }) => target), successor ?? []].flat())) {
      const target = await this.vault.survivor(id);
      if (target) targets.set(id, publicEntityOf(target, catalogue));
    }

    const said = new Set<string>();
    const links = all.filter(({ type, target }) => {
      const key = linkKeyOf({ type, target: targets.get(target)?.id ?? target });
      return !said.has(key) && said.add(key);
    });
    const description = { ...shown.description, names: await this.namesOf(entity, listed.merged) };
    return { entity: { ...shown, description, links }, targets };
  }

  /** The names of those that were merged into it are its variants. */
  private async namesOf({ description: { names } }: Entity, merged: readonly string[]): Promise<Name[]> {
    const others = await Promise.all(merged.map((id) => this.vault.entities.glance(id)));
    const known = new Set(names.map(fullFormOf));
    const variants = others
      .flatMap((other) => other?.description.names ?? [])
      .filter((name) => !known.has(fullFormOf(name)) && known.add(fullFormOf(name)));
    return [...names, ...variants.map((name) => ({ ...name, preferred: false }))];
  }
}

/** In both directions, with those of all that have been merged into it. One that has given way has none. */
async function listedOf(db: ViewDb, { id, mergedInto }: Entity, registry: Registry): Promise<Listed> {
  if (mergedInto) return { links: [], merged: [] };
  const viewpoint = { registry, preference: {}, languages: [] };
  const links: Link[] = [];
  for (let cursor: string | undefined; ;) {
    const { items, next, merged } = await listEntityLinks(db, id, { cursor, limit: LINKS_AT_ONCE }, viewpoint);
    links.push(...items.map(({ type, entity, period, note }) => ({ type, target: entity.id, period, note })));
    if (!next) return { links, merged: merged.map((each) => each.id) };
    cursor = next;
  }
}
