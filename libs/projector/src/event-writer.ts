import { LRUCache } from 'lru-cache';
import { NIL } from 'uuid';
import type { Vault } from '#libs/streams';
import { byStream, existing, type Fact, isObjectFact, objectIdIn, type VaultEvent } from '#libs/vault';
import type { Control } from './control.js';
import { asViewDb } from './generations.js';
import { writeOrPark } from './parking.js';
import type { EventProjection, ObjectLookUp } from './projection.js';
import type { Writer } from './writer.js';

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
        return { id, stream, institution: await this.institutionOf(id, own[0]) };
      }),
    );
    const objectsByStream = new Map(objects.map((object) => [object.stream, object]));
    const objectOf: ObjectLookUp = ({ stream }) => {
      const object = objectsByStream.get(stream);
      if (!object) throw new RangeError(`${stream} is not in this batch.`);
      return object;
    };

    // The events keep the log's order, so that the rows do not depend on where a batch happened to end.
    const vaultWide = { id: NIL, stream: '' };
    await writeOrPark(trx, [vaultWide, ...objects], (some) => {
      const streams = new Set(some.map(({ stream }) => stream));
      const chosen = facts.filter((fact) => streams.has(isObjectFact(fact) ? fact.stream : ''));
      return this.projection.append(asViewDb(trx), chosen, objectOf);
    });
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
