import { Injectable } from '@nestjs/common';
import { publicEntityOf } from '#libs/access';
import { catalogueOf } from '#libs/formats';
import type { Exported, Target } from '#libs/marc-authority';
import { Projector, type ViewDb } from '#libs/projector';
import { Vault } from '#libs/streams';
import { type Entity, existingEntity, type Link, linkKeyOf, Refusal, type Registry, schemeOf } from '#libs/vault';
import { entityIdsOf, listEntityLinks, searchProjection } from '#projections/search';

const PAGE_SIZE = 100;
const LINKS_AT_ONCE = 1000;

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
    const listed = await view.read(await this.vault.log.head(), (db) => listedLinksOf(db, entity, registry));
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
        const found: { entity: Entity; listed: Link[] }[] = [];
        for (const entity of entities) found.push({ entity, listed: await listedLinksOf(db, entity, registry) });
        return found;
      });
      yield await Promise.all(linked.map(({ entity, listed }) => this.exported(entity, listed, registry)));
    }
  }

  /** Its own links come first, and then those of the listed ones that say something else. */
  private async exported(entity: Entity, listed: readonly Link[], registry: Registry): Promise<Exported> {
    const catalogue = catalogueOf(registry);
    const shown = publicEntityOf(entity, catalogue);
    const all = [...shown.links, ...listed];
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
    return { entity: { ...shown, links }, targets };
  }
}

/** In both directions, with those of all that have been merged into it. One that has given way has none. */
async function listedLinksOf(db: ViewDb, { id, mergedInto }: Entity, registry: Registry): Promise<Link[]> {
  if (mergedInto) return [];
  const viewpoint = { registry, preference: {}, languages: [] };
  const links: Link[] = [];
  let cursor: string | undefined;
  do {
    const { items, next } = await listEntityLinks(db, id, { cursor, limit: LINKS_AT_ONCE }, viewpoint);
    links.push(...items.map(({ type, entity, period, note }) => ({ type, target: entity.id, period, note })));
    cursor = next ?? undefined;
  } while (cursor);
  return links;
}
