import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { catalogueOf, Format } from '#libs/formats';
import { decodeCursor, isUuid, type Page, type Paging, pageOf } from '#libs/paging';
import { type Carrier, Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import type { Fault, Registry } from '#libs/vault';
import { storedIn } from './stored-annotations.js';

const MOST_REASONS = 20;

export interface HeldAnnotation {
  readonly id: string;
  readonly object: string;
  readonly institution: string;
  readonly localId: string;
  /** What the newest active version has against its body. */
  readonly reasons: readonly Fault[];
}

export class ListHeld extends Query<Page<HeldAnnotation>> {
  constructor(
    readonly registry: Registry,
    readonly name: string,
    readonly paging: Paging,
  ) {
    super();
  }
}

@QueryHandler(ListHeld)
export class ListHeldHandler implements IQueryHandler<ListHeld> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
  ) {}

  async execute({ registry, name, paging: { cursor, limit } }: ListHeld): Promise<Page<HeldAnnotation>> {
    const format = catalogueOf(registry).get(name) ?? new Format(name, []);
    const carriers = await this.projector.carriersOf(name, 'holding');
    // The view's counts hold, except where the format has changed since.
    const outdated = carriers.filter(({ edition }) => edition < format.edition);
    let total = carriers.reduce((sum, { edition, held }) => sum + (edition < format.edition ? 0 : held), 0);
    const stillHolding = new Set<string>();
    for await (const { object } of this.heldAmong(outdated, format)) {
      stillHolding.add(object);
      total++;
    }

    const [lastObject = '', lastId = ''] = cursor ? decodeCursor(cursor, [isUuid, isUuid]) : [];
    const rest = carriers.filter(
      ({ object, edition }) => object >= lastObject && (edition >= format.edition || stillHolding.has(object)),
    );
    const items: HeldAnnotation[] = [];
    for await (const held of this.heldAmong(rest, format)) {
      if ((held.object !== lastObject || held.id > lastId) && items.push(held) > limit) break;
    }
    return pageOf(items, limit, total, ({ object, id }) => [object, id]);
  }

  private async *heldAmong(carriers: readonly Carrier[], format: Format): AsyncGenerator<HeldAnnotation> {
    for await (const { object, annotation } of storedIn(format.name, carriers, this.vault)) {
      const { institution, localId } = object;
      const reasons = format.faultsOf(annotation.body, annotation.kept).slice(0, MOST_REASONS);
      if (reasons.length > 0) yield { id: annotation.id, object: object.id, institution, localId, reasons };
    }
  }
}
