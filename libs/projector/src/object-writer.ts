import { hidesSomething, isPublic, type PublicObject, publicObjectOf } from '#libs/access';
import { insertRows } from '#libs/database';
import { catalogueOf } from '#libs/formats';
import type { Vault } from '#libs/streams';
import {
  byStream,
  existing,
  type Fact,
  type HeritageObject,
  isFormatChange,
  isObjectFact,
  objectAfter,
  type ObjectEvent,
  objectIdIn,
  type VaultEvent,
} from '#libs/vault';
import { carrierRows, carriersBehind, forgetObjects, UNRENDERED } from './carriers.js';
import { Chronicler, type WriteMode } from './chronicler.js';
import type { Control } from './control.js';
import { writeEntities, writeTouchedEntities } from './entities.js';
import { asViewDb } from './generations.js';
import { writeOrPark } from './parking.js';
import { mapPolitely } from './politely.js';
import type { ChangeProjection, ObjectProjection, Others } from './projection.js';
import type { Load, Writer } from './writer.js';

/** Few enough that writing them does not hold up requests for long. */
const OBJECTS_AT_ONCE = 200;

/**
 * Renders the objects that events touch. It takes each object and the formats as they stand now, which may be ahead
 * of the checkpoint: the events in between will render the object again, to the same rows.
 */
export class ObjectWriter implements Writer {
  readonly loading = { types: ['ObjectRegistered', 'EntityRegistered'], pageSize: OBJECTS_AT_ONCE } as const;
  readonly followingPageSize = 3 * OBJECTS_AT_ONCE;
  private readonly chronicler: Chronicler;

  constructor(
    private readonly projection: ObjectProjection | ChangeProjection,
    private readonly vault: Vault,
    private readonly stopping: AbortSignal,
  ) {
    this.chronicler = new Chronicler(vault);
  }

  async prepareLoad(registrations: readonly Fact<VaultEvent>[]): Promise<Load> {
    const ids = registrations.flatMap(({ stream }) => objectIdIn(stream) ?? []);
    const writeObjects = await this.readCurrent(ids, 'insert');
    return async (trx) => {
      await writeObjects(trx);
      await this.writeEntities(trx, registrations);
    };
  }

  async follow(trx: Control, facts: readonly Fact<VaultEvent>[]): Promise<void> {
    const streams = [...byStream(facts.filter(isObjectFact)).values()];
    const isNew = ([first]: Fact<ObjectEvent>[]): boolean => first?.revision === 0;
    const changed = streams.filter((own) => !isNew(own)).flatMap(([first]) => objectIdIn(first?.stream ?? '') ?? []);
    await this.writeNew(trx, streams.filter(isNew));
    await this.writeCurrent(trx, changed, 'replace');
    await this.writeEntities(trx, facts);

    // A format that shows more can wait for its replay. One that shows less cannot.
    const { projection } = this;
    for (const fact of facts) {
      if (fact.type === 'BaseUrlSet' && projection.kind === 'changes')
        await projection.rebase(asViewDb(trx), fact.time);
      if (!isFormatChange(fact)) continue;
      const catalogue = catalogueOf(await this.vault.registry());
      const { name } = fact.data;
      const isUrgent = projection.kind === 'changes' || hidesSomething(fact, catalogue);
      if (isUrgent) await this.renderCarriers(trx, name, catalogue.get(name)?.edition ?? 0);
    }
  }

  /** Renders again each object that carries the format and was last shown by an edition below the given one. */
  async renderCarriers(
    trx: Control,
    format: string,
    below: number,
    afterEach?: (count: number) => Promise<void>,
  ): Promise<void> {
    const ids = await carriersBehind(trx, format, below);
    for (let start = 0; start < ids.length; start += OBJECTS_AT_ONCE) {
      this.stopping.throwIfAborted();
      const some = ids.slice(start, start + OBJECTS_AT_ONCE);
      await this.writeCurrent(trx, some, 'replace');
      await afterEach?.(some.length);
    }
  }

  /** Renders some of the carriers that are marked as unrendered, and counts them. */
  async renderMarked(trx: Control, format: string): Promise<number> {
    const ids = await carriersBehind(trx, format, UNRENDERED + 1, OBJECTS_AT_ONCE);
    await this.writeCurrent(trx, ids, 'replace');
    return ids.length;
  }

  private async writeEntities(trx: Control, facts: readonly Fact<VaultEvent>[]): Promise<void> {
    const { projection, vault } = this;
    if (projection.kind !== 'objects' || !projection.entities) return;
    let misled = await writeTouchedEntities(trx, projection.entities, vault, facts);
    while (misled.length > 0) {
      this.stopping.throwIfAborted();
      const some = misled.slice(0, OBJECTS_AT_ONCE);
      const entities = await Promise.all(some.map((id) => vault.entities.glance(id)));
      const objectIds = some.filter((_, index) => !entities[index]);
      await this.writeCurrent(trx, objectIds, 'replace');
      const further = await writeEntities(
        trx,
        projection.entities,
        vault,
        entities.filter((entity) => !!entity),
        false,
      );
      misled = [...new Set([...misled.slice(OBJECTS_AT_ONCE), ...further])];
    }
  }

  private async writeNew(trx: Control, histories: readonly Fact<ObjectEvent>[][]): Promise<void> {
    const { projection } = this;
    if (projection.kind === 'changes') return this.chronicler.write(trx, projection, histories, 'insert');
    const objects = histories.map(objectAfter).map(existing);
    // The rows of other objects may refer to one that has come and gone, so the projection must hear that it is gone.
    const write = await this.render(projection, objects, objects.every(isPublic) ? 'insert' : 'replace');
    await write(trx);
  }

  private async writeCurrent(trx: Control, ids: readonly string[], mode: WriteMode): Promise<void> {
    const write = await this.readCurrent(ids, mode);
    await write(trx);
  }

  private async readCurrent(ids: readonly string[], mode: WriteMode): Promise<Load> {
    const { projection, vault } = this;
    if (projection.kind === 'changes') {
      const histories = await Promise.all(ids.map((id) => vault.objects.history(id)));
      return (trx) => this.chronicler.write(trx, projection, histories, mode);
    }
    const objects = await Promise.all(ids.map(async (id) => existing(await vault.objects.glance(id))));
    return this.render(projection, objects, mode);
  }

  private async render(
    projection: ObjectProjection,
    objects: readonly HeritageObject[],
    mode: WriteMode,
  ): Promise<Load> {
    if (objects.length === 0) return async () => undefined;
    const registry = await this.vault.registry();
    const catalogue = catalogueOf(registry);
    const others: Others = async (id) => {
      const other = await this.vault.objects.glance(id);
      return other && publicObjectOf(other, catalogue);
    };
    const shown = new Map<string, PublicObject | undefined>();
    const render = async (some: readonly HeritageObject[]): Promise<unknown[]> => {
      await mapPolitely(some, (object) => shown.set(object.id, publicObjectOf(object, catalogue)));
      return projection.render(
        some.flatMap(({ id }) => shown.get(id) ?? []),
        registry,
        others,
        (id) => this.vault.entities.load(id),
      );
    };
    const standing = objects.filter(isPublic);
    const rendered = render(standing);
    // A fault is met again below, where the object to blame can be parked.
    await Promise.allSettled([rendered]);

    return async (trx) => {
      if (mode === 'replace') await forgetObjects(trx, objects);
      const parked = await writeOrPark(trx, standing, async (some) =>
        projection[mode](asViewDb(trx), await (some === standing ? rendered : render(some))),
      );
      const written = new Map(objects.map(({ id }) => [id, shown.get(id)]));
      for (const id of parked) shown.delete(id);
      const carriers = standing.flatMap((object) => carrierRows(object, shown.get(object.id), catalogue));
      await insertRows(trx, '_carriers', carriers);

      const gone = [...parked, ...objects.filter((object) => !isPublic(object)).map(({ id }) => id)];
      if (mode === 'replace' && gone.length > 0) await projection.remove(asViewDb(trx), gone, registry, others);

      // Each in its own right, so that a fault in one parks that one, and not the object that it refers to.
      const misled = (await projection.misledBy?.(asViewDb(trx), written)) ?? [];
      for (let start = 0; start < misled.length; start += OBJECTS_AT_ONCE)
        await this.writeCurrent(trx, misled.slice(start, start + OBJECTS_AT_ONCE), 'replace');
    };
  }
}
