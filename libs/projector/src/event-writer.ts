import { LRUCache } from 'lru-cache';
import type { Vault } from '#libs/streams';
import { existing, type Fact, isObjectFact, objectIdIn, type VaultEvent } from '#libs/vault';
import type { Control } from './control.js';
import { asViewDb } from './generations.js';
import { writeOrPark } from './parking.js';
import type { EventProjection, ObjectLookUp } from './projection.js';
import { byStream, type Writer } from './writer.js';

/** Hands a projection each event once. */
export class EventWriter implements Writer {
  readonly loading = { pageSize: 1000 };
  readonly followingPageSize = 1000;
  private readonly institutions = new LRUCache<string, string>({ max: 20_000 });

  constructor(
    private readonly projection: EventProjection,
    private readonly vault: Vault,
  ) {}

  load(trx: Control, facts: readonly Fact<VaultEvent>[]): Promise<void> {
    return this.follow(trx, facts);
  }

  async follow(trx: Control, facts: readonly Fact<VaultEvent>[]): Promise<void> {
    const objects = await Promise.all(
      [...byStream(facts.filter(isObjectFact))].map(async ([stream, own]) => {
        const id = objectIdIn(stream) ?? '';
        return { id, stream, facts: own, institution: await this.institutionOf(id, own[0]) };
      }),
    );
    const objectsByStream = new Map(objects.map((object) => [object.stream, object]));
    const objectOf: ObjectLookUp = ({ stream }) => {
      const object = objectsByStream.get(stream);
      if (!object) throw new RangeError(`${stream} is not in this batch.`);
      return object;
    };
    const append = (some: readonly Fact<VaultEvent>[]): Promise<void> =>
      this.projection.append(asViewDb(trx), some, objectOf);

    await append(facts.filter((fact) => !isObjectFact(fact)));
    await writeOrPark(trx, objects, (some) => append(some.flatMap((object) => object.facts)));
  }

  private async institutionOf(id: string, first: Fact<VaultEvent> | undefined): Promise<string> {
    const institution =
      first?.type === 'ObjectRegistered'
        ? first.data.institution
        : (this.institutions.get(id) ?? existing(await this.vault.objects.glance(id)).institution);
    this.institutions.set(id, institution);
    return institution;
  }
}
