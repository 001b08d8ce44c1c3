import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Vault } from '#libs/streams';
import { institutionOf } from '#libs/vault';
import { xmlDocument } from '#libs/xml';
import { metsOf, premisOf } from '#projections/premis';
import { visibleFilesOf } from '../files/representation.js';
import type { Visitor } from '../http/authentication.js';
import { Past } from '../objects/past.js';
import { objectJson } from '../objects/representations.js';

export class ReadMets extends Query<string> {
  constructor(
    readonly visitor: Visitor,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(ReadMets)
export class ReadMetsHandler implements IQueryHandler<ReadMets> {
  constructor(private readonly vault: Vault) {}

  async execute({ visitor, id }: ReadMets): Promise<string> {
    const { history, sight, visibleFacts } = await Past.of(this.vault, visitor, id);
    const { object, registry } = sight;
    return xmlDocument(
      metsOf({
        ...objectJson(object, sight),
        files: visibleFilesOf(object, sight),
        premis: premisOf(history, sight),
        institutionName: institutionOf(registry, object.institution).name,
        baseUrl: registry.baseUrl,
        changedAt: visibleFacts.at(-1)?.time ?? object.registeredAt,
      }),
    );
  }
}
