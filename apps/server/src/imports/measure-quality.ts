import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { mustBeInsiderOf } from '#libs/access';
import { FirstSeen } from '#libs/first-seen';
import { Originals } from '#libs/originals';
import { Projector } from '#libs/projector';
import { QualityMeter } from '#libs/quality';
import { Vault } from '#libs/streams';
import { institutionOf, type Quality } from '#libs/vault';
import { allObjectIds, searchProjection } from '#projections/search';
import type { Caller } from '../http/authentication.js';

const OBJECTS_AT_ONCE = 200;

export class MeasureQuality extends Query<Quality> {
  constructor(
    readonly caller: Caller,
    readonly institution: string,
    readonly leaving: AbortSignal,
  ) {
    super();
  }
}

@QueryHandler(MeasureQuality)
export class MeasureQualityHandler implements IQueryHandler<MeasureQuality> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
    private readonly originals: Originals,
  ) {}

  /** The view only says which objects there are. Their content comes from the log. */
  async execute({ caller, institution, leaving }: MeasureQuality): Promise<Quality> {
    const { vault } = this;
    const { code } = institutionOf(caller.registry, institution);
    mustBeInsiderOf(caller.agent, code);
    const ids = await this.projector
      .view(searchProjection.name)
      .read(await vault.log.head(), (db) => allObjectIds(db, code));

    return this.originals.withScratch(async (scratch) => {
      const meter = new QualityMeter(new FirstSeen(await scratch(), ids.length));
      for (let start = 0; start < ids.length && !leaving.aborted; start += OBJECTS_AT_ONCE) {
        const objects = await Promise.all(
          ids.slice(start, start + OBJECTS_AT_ONCE).map((id) => vault.objects.glance(id)),
        );
        for (const object of objects) {
          if (object)
            meter.add(object.localId, object.core, object.links.find(({ type }) => type === 'partOf')?.target);
        }
      }
      return meter.quality;
    });
  }
}
