import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import type { Quad } from 'n3';
import { knownTo, publicObjectOf } from '#libs/access';
import { catalogueOf } from '#libs/formats';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import { refuseIfWithdrawn } from '#libs/vault';
import { quadsOf, rdfProjection } from '#projections/rdf';
import type { Visitor } from '../http/authentication.js';
import { renderNow } from './render-now.js';

export class ReadQuads extends Query<Quad[]> {
  constructor(
    readonly visitor: Visitor,
    readonly id: string,
    readonly minPosition?: string,
  ) {
    super();
  }
}

@QueryHandler(ReadQuads)
export class ReadQuadsHandler implements IQueryHandler<ReadQuads> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
  ) {}

  /** One object is cheap to render, so a reader does not wait for a view that is behind, as it is after an import. */
  async execute({ visitor: { registry }, id, minPosition }: ReadQuads): Promise<Quad[]> {
    const view = this.projector.view(rdfProjection.name);
    if (minPosition && !(await view.isWritten(minPosition))) await view.reach(minPosition);

    // The graph holds only what is public, whoever asks.
    const object = knownTo(undefined, await this.vault.objects.load(id));
    refuseIfWithdrawn(object);
    // The write that the reader names may be another hub's, such as a merger, and change this object's graphs.
    const isLater = minPosition && this.vault.log.compare(minPosition, object.position) > 0;
    const stored = await view.readIfCaughtUp(isLater ? minPosition : object.position, (db) => quadsOf(db, id));
    if (stored?.length) return stored;

    return renderNow(this.vault, registry, publicObjectOf(object, catalogueOf(registry)));
  }
}
