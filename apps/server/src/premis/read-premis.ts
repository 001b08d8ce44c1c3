import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { Vault } from '#libs/streams';
import { objectAfter } from '#libs/vault';
import { type PremisDocument, premisDocumentOf } from '#projections/premis';
import type { Visitor } from '../http/authentication.js';
import { sightOf } from '../objects/representations.js';

export class ReadPremis extends Query<PremisDocument> {
  constructor(
    readonly visitor: Visitor,
    readonly id: string,
  ) {
    super();
  }
}

/** Made from the object's own stream, so it never lags. */
@QueryHandler(ReadPremis)
export class ReadPremisHandler implements IQueryHandler<ReadPremis> {
  constructor(private readonly vault: Vault) {}

  async execute({ visitor, id }: ReadPremis): Promise<PremisDocument> {
    const history = await this.vault.objects.history(id);
    const sight = sightOf(visitor, objectAfter(history));
    sight.mustSeePast();
    return premisDocumentOf(history, sight);
  }
}
