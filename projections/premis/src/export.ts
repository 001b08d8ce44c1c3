import type { View, ViewDb } from '#libs/projector';
import type { Vault } from '#libs/streams';
import { entityIriOf, existing, type ObjectName, type Registry } from '#libs/vault';
import { Cast, withAgentName } from './agents.js';
import { intellectualEntityOf } from './document.js';
import type { Premis, PremisEvent, PremisFile, PremisObject } from './entities.js';
import { rightsOf } from './rights.js';
import { type EventRow, fromRow } from './rows.js';
import {
  entitiesAfter,
  filesAfter,
  keyOf,
  lastSeqIn,
  objectsAfter,
  otherSubjectsIn,
  rowsAfter,
  type Selection,
} from './selection.js';

const PAGE = 1000;
const NOTHING: Premis = { objects: [], events: [], agents: [], rights: [] };

/**
 * A selection of any size, with the events that there were when it began. It is read a page at a time, so a slow
 * client holds no connection and no snapshot.
 */
export class PremisExport {
  private constructor(
    private readonly view: View,
    private readonly vault: Vault,
    private readonly selection: Selection,
    private readonly position: string,
  ) {}

  /** @param position all that lies before it is in the export */
  static async begin(view: View, vault: Vault, selection: Selection, position: string): Promise<PremisExport> {
    const lastSeq = await view.read(position, lastSeqIn);
    return new PremisExport(view, vault, { ...selection, lastSeq }, position);
  }

  async *events(): AsyncGenerator<PremisEvent[]> {
    const pages = this.pages<EventRow>((db, last) => rowsAfter(db, this.selection, last && keyOf(last), PAGE));
    for await (const rows of pages) {
      const registry = await this.vault.registry();
      yield rows.map((row) => withAgentName(fromRow(row), registry));
    }
  }

  /** The events with all that they link to, and the rights in their objects. */
  async *entities(): AsyncGenerator<Premis> {
    yield* this.objects(await this.vault.registry());

    const cast = new Cast();
    for await (const events of this.events()) {
      cast.add(events);
      yield { ...NOTHING, events };
    }
    yield { ...NOTHING, agents: cast.agents(await this.vault.registry(), { forInsider: true }) };

    for await (const names of this.objectNames()) {
      const objects = await Promise.all(names.map(({ id }) => this.vault.objects.glance(id)));
      yield { ...NOTHING, rights: objects.map(existing).flatMap(rightsOf) };
    }
  }

  /** A PREMIS document must have an object, so an empty selection has the vault. */
  private async *objects(registry: Registry): AsyncGenerator<Premis> {
    let isEmpty = true;
    for await (const names of this.objectNames()) {
      isEmpty = false;
      yield { ...NOTHING, objects: names.map((name) => intellectualEntityOf(name, registry)) };
    }
    for await (const entities of this.pages<{ id: string }>((db, last) =>
      entitiesAfter(db, this.selection, last?.id, PAGE),
    )) {
      isEmpty = false;
      const objects = entities.map(({ id }): PremisObject => ({
        category: 'entity',
        id,
        iri: entityIriOf(registry.baseUrl, id),
      }));
      yield { ...NOTHING, objects };
    }
    for await (const files of this.pages<PremisFile>((db, last) => filesAfter(db, this.selection, last?.id, PAGE))) {
      isEmpty = false;
      yield { ...NOTHING, objects: files.map((file) => ({ category: 'file', ...file })) };
    }
    const others = await this.view.read(this.position, (db) => otherSubjectsIn(db, this.selection));
    const objects = (isEmpty && others.length === 0 ? [null] : others).map((file): PremisObject =>
      file ? { category: 'file', ...file } : { category: 'vault', id: registry.vaultId ?? '', iri: registry.baseUrl },
    );
    yield { ...NOTHING, objects };
  }

  private objectNames(): AsyncGenerator<ObjectName[]> {
    return this.pages<ObjectName>((db, last) => objectsAfter(db, this.selection, last?.id, PAGE));
  }

  private async *pages<Item>(after: (db: ViewDb, last?: Item) => Promise<Item[]>): AsyncGenerator<Item[]> {
    for (let last: Item | undefined; ;) {
      const page = await this.view.read(this.position, (db) => after(db, last));
      if (page.length === 0) return;
      yield page;
      last = page.at(-1);
    }
  }
}
