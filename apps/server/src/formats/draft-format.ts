import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { catalogueOf, Draft, Format, widened } from '#libs/formats';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import { type JsonObject, Refusal, type Registry } from '#libs/vault';
import { storedIn } from './stored-annotations.js';

export class DraftFormat extends Query<JsonObject> {
  constructor(
    readonly registry: Registry,
    readonly name: string,
  ) {
    super();
  }
}

@QueryHandler(DraftFormat)
export class DraftFormatHandler implements IQueryHandler<DraftFormat> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
  ) {}

  async execute({ registry, name }: DraftFormat): Promise<JsonObject> {
    const format = catalogueOf(registry).get(name) ?? new Format(name, []);
    const blamed = new Set<string>();
    const draft = new Draft(`${registry.baseUrl}/id/property/${name}/`);
    const carriers = await this.projector.carriersOf(name, 'holding');
    for await (const { object, annotation } of storedIn(name, carriers, this.vault)) {
      const faults = format.faultsOf(annotation.body, annotation.kept);
      if (faults.length > 0) draft.add(annotation.body, annotation.kept, object);
      for (const { pointer } of faults) blamed.add(pointer);
    }
    if (draft.count === 0)
      throw new Refusal(
        'not-found',
        `No annotation in the format "${name}" is held, so there is nothing to draft from.`,
      );
    return format.activeSchema ? widened(format.activeSchema, draft.schema(), blamed) : draft.schema();
  }
}
