import { LRUCache } from 'lru-cache';
import { NIL } from 'uuid';
import type { Vault } from '#libs/streams';
import {
  byStream,
  depositIdIn,
  existing,
  type Fact,
  isDepositFact,
  isImportFact,
  isObjectFact,
  type ObjectEvent,
  objectIdIn,
  type ObjectName,
  type VaultEvent,
} from '#libs/vault';
import type { Control } from './control.js';
import { asViewDb } from './generations.js';
import { writeOrPark } from './parking.js';
import type { EventProjection, Subjects } from './projection.js';
import type { Load, Writer } from './writer.js';

/** Hands a projection each event once. */
export class EventWriter implements Writer {
  readonly loading: Writer['loading'];
  readonly followingTypes: Writer['followingTypes'];
  readonly followingPageSize = 1000;
  private readonly names = new LRUCache<string, ObjectName>({ max: 20_000 });

  constructor(
    private readonly projection: EventProjection,
    private readonly vault: Vault,
  ) {
    this.followingTypes = projection.reads?.types;
    this.loading = { types: this.followingTypes, pageSize: 1000 };
  }

  async prepareLoad(facts: readonly Fact<VaultEvent>[]): Promise<Load> {
    return (trx) => this.follow(trx, facts);
  }

  async follow(trx: Control, read: readonly Fact<VaultEvent>[]): Promise<void> {
    const facts = read.filter((fact) => this.projection.reads?.wants(fact) ?? true);
    if (facts.length === 0) return;
    const objects = await lookUp(facts.filter(isObjectFact), (first) => this.nameOf(first));
    const imports = await lookUp(facts.filter(isImportFact), ({ importRun = '' }) =>
      this.vault.imports.glance(importRun),
    );
    const deposits = await lookUp(facts.filter(isDepositFact), ({ stream }) =>
      this.vault.deposits.glance(depositIdIn(stream) ?? ''),
    );
    const subjects: Subjects = {
      registry: await this.vault.registry(),
      objectOf: (fact) => found(objects, fact),
      importOf: (fact) => found(imports, fact),
      depositOf: (fact) => found(deposits, fact),
    };

    // The events keep the log's order, so that the rows do not depend on where a batch happened to end.
    const units = [{ id: NIL, stream: '' }, ...[...objects].map(([stream, { id }]) => ({ id, stream }))];
    await writeOrPark(trx, units, (some) => {
      const streams = new Set(some.map(({ stream }) => stream));
      const chosen = facts.filter((fact) => streams.has(isObjectFact(fact) ? fact.stream : ''));
      return this.projection.append(asViewDb(trx), chosen, subjects);
    });
  }

  private async nameOf(first: Fact<ObjectEvent>): Promise<ObjectName> {
    const id = objectIdIn(first.stream) ?? '';
    const { institution, localId } =
      first.type === 'ObjectRegistered'
        ? first.data
        : (this.names.get(id) ?? existing(await this.vault.objects.glance(id)));
    const name = { id, institution, localId };
    this.names.set(id, name);
    return name;
  }
}

/** By stream, asking once for each, with the first of its events. */
async function lookUp<Event extends { stream: string }, Subject>(
  facts: readonly Event[],
  subjectOf: (first: Event) => Promise<Subject>,
): Promise<Map<string, Subject>> {
  const firsts = [...byStream(facts).values()].flatMap((own) => own.slice(0, 1));
  return new Map(await Promise.all(firsts.map(async (first) => [first.stream, await subjectOf(first)] as const)));
}

function found<Subject>(subjects: Map<string, Subject | undefined>, { stream }: { stream: string }): Subject {
  const subject = subjects.get(stream);
  if (!subject) throw new RangeError(`${stream} has no beginning.`);
  return subject;
}
