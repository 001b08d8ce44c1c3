import { Injectable } from '@nestjs/common';
import { publicEntityOf } from '#libs/access';
import { type Catalogue, catalogueOf } from '#libs/formats';
import type { Exported, Target } from '#libs/marc-authority';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import { type Entity, existingEntity, Refusal, type Registry, schemeOf, survivorOf } from '#libs/vault';
import { entityIdsOf, searchProjection } from '#projections/search';

const PAGE_SIZE = 100;

/** Gathers what is public of entities, and of those that their records name. */
@Injectable()
export class AuthorityRecords {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
  ) {}

  async one(registry: Registry, id: string): Promise<Exported> {
    return this.exported(existingEntity(await this.vault.entities.load(id)), catalogueOf(registry));
  }

  /** The search view says which entities there are, and the log what each is when its turn comes. */
  async ofScheme(registry: Registry, name: string): Promise<AsyncIterable<Exported[]>> {
    const scheme = schemeOf(registry, name);
    if (scheme.service)
      throw new Refusal('wrong-state', `"${scheme.name}" is an outside vocabulary, so it holds no entities.`);
    const view = this.projector.view(searchProjection.name);
    const idsAfter = (after?: string, minPosition?: string): Promise<string[]> =>
      view.read(minPosition, (db) => entityIdsOf(db, scheme.name, { after, limit: PAGE_SIZE }));
    // A view that cannot catch up is refused before the answer begins, so that no part passes for the whole.
    const first = await idsAfter(undefined, await this.vault.log.head());
    return this.pages(first, idsAfter, catalogueOf(registry));
  }

  private async *pages(
    first: string[],
    idsAfter: (id?: string) => Promise<string[]>,
    catalogue: Catalogue,
  ): AsyncGenerator<Exported[]> {
    for (let ids = first; ids.length > 0; ids = await idsAfter(ids.at(-1))) {
      const entities = await Promise.all(ids.map((id) => this.vault.entities.glance(id)));
      yield await Promise.all(entities.filter((entity) => !!entity).map((entity) => this.exported(entity, catalogue)));
    }
  }

  private async exported(entity: Entity, catalogue: Catalogue): Promise<Exported> {
    const shown = publicEntityOf(entity, catalogue);
    const successor = shown.mergedInto ?? shown.deprecation?.replacedBy;
    const targets = new Map<string, Target>();
    for (const id of new Set([...shown.links.map(({ target }) => target), successor ?? []].flat())) {
      const target = await this.survivor(id);
      if (target) targets.set(id, publicEntityOf(target, catalogue));
    }
    return { entity: shown, targets };
  }

  private async survivor(id: string): Promise<Entity | undefined> {
    const { entities } = this.vault;
    const entity = await entities.load(id);
    if (!entity?.mergedInto) return entity;
    return entities.load(await survivorOf(id, async (each) => (await entities.load(each))?.mergedInto));
  }
}
