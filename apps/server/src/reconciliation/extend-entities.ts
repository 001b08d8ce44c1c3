import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { type PublicEntity, publicEntityOf } from '#libs/access';
import { catalogueOf } from '#libs/formats';
import { Vault } from '#libs/streams';
import { labelOf, preferenceOf, type Registry } from '#libs/vault';
import type { Named } from './manifest.js';
import { PROPERTIES, type Property, propertyOf } from './properties.js';
import { parameterReader } from './protocol.js';

type Cell = Named | { str: string } | { float: number };

export interface Extension {
  readonly meta: Named[];
  readonly rows: Record<string, Record<string, Cell[]>>;
}

const readExtension = parameterReader('extend', {
  type: 'object',
  required: ['ids', 'properties'],
  properties: {
    ids: { type: 'array', maxItems: 1000, items: { type: 'string' } },
    properties: {
      type: 'array',
      maxItems: 50,
      items: { type: 'object', required: ['id'], properties: { id: { enum: PROPERTIES.map(({ id }) => id) } } },
    },
  },
});

export class ExtendEntities extends Query<Extension> {
  constructor(
    readonly registry: Registry,
    readonly extend: string,
    readonly leaving: AbortSignal,
  ) {
    super();
  }
}

@QueryHandler(ExtendEntities)
export class ExtendEntitiesHandler implements IQueryHandler<ExtendEntities> {
  constructor(private readonly vault: Vault) {}

  /** An unknown ID has a row without values. An ID or a property that is repeated is read once. */
  async execute({ registry, extend, leaving }: ExtendEntities): Promise<Extension> {
    const asked = readExtension(extend) as { ids: string[]; properties: { id: string }[] };
    const properties = asked.properties.flatMap(({ id }) => propertyOf(id) ?? []);
    const rows = new Map<string, Record<string, Cell[]>>();
    for (const id of new Set(asked.ids)) {
      leaving.throwIfAborted();
      const entity = await standingFor(id, this.vault, registry);
      const row: Record<string, Cell[]> = {};
      for (const property of new Set(properties))
        row[property.id] = entity ? await this.cellsOf(entity, property, registry) : [];
      rows.set(id, row);
    }
    return { meta: properties.map(({ id, name }) => ({ id, name })), rows: Object.fromEntries(rows) };
  }

  private async cellsOf(entity: PublicEntity, { of, isLink }: Property, registry: Registry): Promise<Cell[]> {
    const values = of(entity, registry).filter((value) => value !== undefined);
    if (!isLink) return values.map((value) => (typeof value === 'number' ? { float: value } : { str: value }));
    const targets = await Promise.all(values.map((id) => standingFor(String(id), this.vault, registry)));
    return targets.flatMap((each) =>
      each ? { id: each.id, name: labelOf(each.description, preferenceOf(registry)) } : [],
    );
  }
}

/** The public part of the entity, or of the one that it has been merged into. */
export async function standingFor(id: string, vault: Vault, registry: Registry): Promise<PublicEntity | undefined> {
  if (!/^[0-9a-f-]{36}$/i.test(id)) return undefined;
  const entity = await vault.survivor(id.toLowerCase());
  return entity && publicEntityOf(entity, catalogueOf(registry));
}
