import type { FileHandle } from 'node:fs/promises';
import { setImmediate } from 'node:timers/promises';
import { FirstSeen } from '#libs/first-seen';
import type { Entry, SourceEntity } from '#libs/readers';
import {
  deliverEntity,
  deliverInverseLinks,
  type EntityDelivery,
  type EntityEvent,
  entityIdOf,
  findScheme,
  NO_ENTITY_SUPPLY,
  suppliedOf,
  type Undoings,
} from '#libs/vault';
import { sparedFor } from '../later-runs.js';
import type { Means } from '../means.js';
import { type Order, schemeNameOf } from '../order.js';
import { type Remark, warningOf } from '../report.js';
import type { RunIndex } from '../run-index.js';
import type { Survey } from '../survey.js';
import { Absences, oaiIdsOf } from './absences.js';
import { Contents } from './contents.js';
import { whyClosed } from './destination.js';
import { associationOf, Links } from './relations.js';
import { everInverted } from './scheme-log.js';
import { Targets } from './targets.js';

interface Around {
  readonly index: RunIndex;
  readonly scratch: () => Promise<FileHandle>;
  readonly stopping: AbortSignal;
}

/** Takes the entities of one file to their scheme, and counts what becomes of them. */
export class EntityIntake {
  private constructor(
    private readonly contents: Contents,
    private readonly targets: Targets,
    private readonly links: Links,
    readonly absences: Absences,
    private readonly means: Means,
    private readonly undoings: Undoings,
  ) {}

  /** Reads the file through, since a relation may name a later record. Gives nothing if the file concerns no entity. */
  static async prepare(
    entries: () => AsyncIterable<Entry>,
    order: Order & Survey,
    means: Means,
    { index, scratch, stopping }: Around,
  ): Promise<EntityIntake | undefined> {
    const registry = await means.vault.registry();
    const scheme = findScheme(registry, schemeNameOf(order));
    const refusal = whyClosed(registry, schemeNameOf(order), order);
    if (refusal && order.entities) throw refusal;
    if (!order.entities && (refusal || !scheme || !order.deletions)) return undefined;

    const plan = { ...order.entities, scheme: scheme?.name ?? schemeNameOf(order) };
    const contents = new Contents(plan.scheme, new FirstSeen(await scratch(), order.total));
    let read = 0;
    for await (const entry of entries()) {
      contents.add(entry);
      if (++read % 500 === 0) await setImmediate(undefined, { signal: stopping });
    }
    const undoings = await index.undoings();
    const targets = await Targets.of(contents, entries, means.vault);
    const links = new Links(contents, targets, undoings);
    if (order.entities)
      for await (const { holder, target } of everInverted(means.vault)) links.noteHolder(holder, target);
    const absences = await Absences.of(contents, plan, means, undoings);
    return new EntityIntake(contents, targets, links, absences, means, undoings);
  }

  async deliver(source: SourceEntity): Promise<Remark[]> {
    const { writeEntity, laterRuns, counts, onChange } = this.means;
    const { localId, description, relations = [] } = source;
    const id = entityIdOf(this.contents.scheme, localId);
    const delivery = this.deliveryOf(id, source);
    let later: string | undefined;
    const { events: own } = await writeEntity(id, (entity) => {
      const supply = entity?.supply ?? NO_ENTITY_SUPPLY;
      later = laterRuns?.aboutEntity([localId, ...oaiIdsOf(description)], suppliedOf(supply, this.undoings));
      return later ? [] : deliverEntity(entity, delivery, this.undoings);
    });
    const events = later ? [] : [...own, ...(await this.deliverInverses(id))];

    const effect = events.length === 0 ? 'unchanged' : events[0]?.type === 'EntityRegistered' ? 'created' : 'updated';
    counts.read++;
    counts[effect]++;
    if (effect !== 'unchanged') onChange?.(localId, effect, events);
    if (later) return [sparedFor(later, localId)];
    const namesItself = relations.some((relation) => this.targets.find(id, relation) === id);
    return namesItself ? [warningOf(`"${localId}" is related to itself. That relation was left out.`)] : [];
  }

  private deliveryOf(id: string, { localId, description, relations = [], isDeprecated }: SourceEntity): EntityDelivery {
    const { scheme, has: isInFile } = this.contents;
    const resolved = relations.filter((relation) => this.targets.find(id, relation));
    const unresolved = relations.filter((relation) => !this.targets.find(id, relation));
    const associations = [...(description.associations ?? []), ...unresolved.map(associationOf)];
    return {
      scheme,
      localId,
      description: associations.length > 0 ? { ...description, associations } : description,
      links: this.links.heldBy(id),
      isInFile,
      resolved: resolved.map(associationOf),
      isDeprecated,
    };
  }

  /** Writes what a record says by inverse types to the entities outside the file that hold it. */
  private async deliverInverses(target: string): Promise<EntityEvent[]> {
    const written: EntityEvent[] = [];
    for (const holder of this.links.holdersFor(target)) {
      const links = this.links.heldBy(holder).filter((link) => link.target === target);
      const { events } = await this.means.writeEntity(holder, (entity) =>
        deliverInverseLinks(entity, { target, links }, this.undoings),
      );
      written.push(...events.filter(({ data }) => 'target' in data && data.target === target));
    }
    return written;
  }
}
