import type { Entry, SourceRelation } from '#libs/readers';
import type { Vault } from '#libs/streams';
import { type Entity, entityIdOf } from '#libs/vault';
import { type Contents, nameKeyOf, nameKeysOf } from './contents.js';
import { everDescribedBy } from './scheme-log.js';

const READ_AT_ONCE = 200;

/** Finds what the relations of a file name: by local ID, then by preferred name; in the file, then in the scheme. */
export class Targets {
  private readonly namedInFile = new Map<string, string[]>();
  private namedInScheme = new Map<string, Set<string>>();
  /** The entities of the scheme that have been looked at. */
  private readonly known = new Map<string, Entity>();

  private constructor(private readonly contents: Contents) {}

  /** @param entries reads the file again, which only relations by name need */
  static async of(contents: Contents, entries: () => AsyncIterable<Entry>, vault: Vault): Promise<Targets> {
    const targets = new Targets(contents);
    const relations = [...contents.relations.values()].flat();
    const ids = relations.flatMap(({ localId }) => (localId ? entityIdOf(contents.scheme, localId) : []));
    await targets.lookAt(
      ids.filter((id) => !contents.has(id)),
      vault,
    );

    const names = new Set(relations.flatMap((each) => (each.name && !targets.byId(each) ? nameKeyOf(each.name) : [])));
    if (names.size === 0) return targets;
    await targets.findInFile(names, entries());
    for (const name of targets.namedInFile.keys()) names.delete(name);
    targets.namedInScheme = await everDescribedBy(vault, names, nameKeysOf);
    const candidates = [...targets.namedInScheme.values()].flatMap((some) => [...some]);
    await targets.lookAt(candidates.length > 0 ? [...candidates, ...contents.relations.keys()] : [], vault);
    return targets;
  }

  /** An entity that is outside the file, if a relation leads to it. */
  outside(id: string): Entity | undefined {
    return this.contents.has(id) ? undefined : this.known.get(id);
  }

  /** Nothing if the relation names none, or could mean several. */
  find(source: string, relation: SourceRelation): string | undefined {
    const id = this.byId(relation);
    if (id || !relation.name) return id;
    const key = nameKeyOf(relation.name);
    const inFile = this.namedInFile.get(key);
    if (inFile) return onlyOf(inFile.filter((each) => each !== source));

    // A link that was made by this name outlasts a renaming of its target, and the coming of a namesake.
    const candidates = [...(this.namedInScheme.get(key) ?? [])].flatMap((each) => this.known.get(each) ?? []);
    const others = candidates.filter((each) => each.id !== source);
    const linked = others.filter((each) => wasLinked(each, source) || wasLinked(this.known.get(source), each.id));
    const current = others.filter((each) => !each.deprecation && !each.mergedInto && !this.contents.has(each.id));
    return (onlyOf(linked) ?? onlyOf(current.filter((each) => nameKeysOf(each.description).includes(key))))?.id;
  }

  private byId({ localId }: SourceRelation): string | undefined {
    const id = localId && entityIdOf(this.contents.scheme, localId);
    return id && (this.contents.has(id) || this.known.has(id)) ? id : undefined;
  }

  private async findInFile(names: ReadonlySet<string>, entries: AsyncIterable<Entry>): Promise<void> {
    for await (const { entity } of entries) {
      if (!entity) continue;
      const id = entityIdOf(this.contents.scheme, entity.localId);
      for (const name of nameKeysOf(entity.description)) {
        const bearers = this.namedInFile.get(name) ?? [];
        // Three are enough to know that there is more than one besides the record that asks.
        if (names.has(name) && bearers.length < 3 && !bearers.includes(id))
          this.namedInFile.set(name, [...bearers, id]);
      }
    }
  }

  private async lookAt(ids: readonly string[], vault: Vault): Promise<void> {
    const unseen = [...new Set(ids)].filter((id) => !this.known.has(id));
    for (let start = 0; start < unseen.length; start += READ_AT_ONCE) {
      const entities = await Promise.all(
        unseen.slice(start, start + READ_AT_ONCE).map((id) => vault.entities.glance(id)),
      );
      for (const entity of entities)
        if (entity?.scheme.toLowerCase() === this.contents.scheme.toLowerCase()) this.known.set(entity.id, entity);
    }
  }
}

const onlyOf = <Item>(items: readonly Item[]): Item | undefined => (items.length === 1 ? items[0] : undefined);

function wasLinked(entity: Entity | undefined, target: string): boolean {
  return !!entity?.supply.statements.some(({ type, data }) => type === 'LinkStated' && data.target === target);
}
