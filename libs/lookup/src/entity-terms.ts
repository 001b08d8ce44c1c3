import { setImmediate } from 'node:timers/promises';
import { TermIndex } from '#libs/matching';
import { Turns, type Vault } from '#libs/streams';
import { entityIdIn, type Fact, survivorOf, type VaultEvent } from '#libs/vault';
import { loadInflector } from '#libs/words';
import { type KnownEntity, knownOf, termOf } from './known-entity.js';

const TYPES = ['EntityRegistered', 'EntityDescribed', 'EntityMerged', 'EntityDeprecated', 'EntityRestored'];
const PAGE = 1000;
/** Stands for all schemes together. No scheme has this name. */
const ALL = '';

/**
 * Follows the log's entities, and indexes those of each scheme that is asked for. An entity that has given way is no
 * term: its names count for its survivor, in its own scheme as in the survivor's.
 */
export class EntityTerms {
  private readonly entities = new Map<string, KnownEntity>();
  private readonly mergers = new Map<string, string>();
  private absorbed = new Map<string, string[]>();
  private survivors = new Map<string, string>();
  private readonly indexes = new Map<string, TermIndex>();
  private readonly turns = new Turns();
  private position: string;
  private waiting?: Promise<void>;

  constructor(private readonly vault: Vault) {
    this.position = vault.log.start;
  }

  get(id: string): KnownEntity | undefined {
    return this.entities.get(id);
  }

  /** It has every write that was acknowledged before the call. */
  async indexOf(scheme = ALL): Promise<TermIndex> {
    // Callers share a reading of the log, as long as it has not begun.
    await (this.waiting ??= this.turns.take(ALL, async () => {
      await setImmediate();
      this.waiting = undefined;
      await this.catchUp();
    }));
    return this.indexes.get(scheme) ?? this.turns.take(ALL, () => this.build(scheme));
  }

  private async build(scheme: string): Promise<TermIndex> {
    const known = this.indexes.get(scheme);
    if (known) return known;
    const index = new TermIndex(await loadInflector());
    await this.enter(this.entities.keys(), [[scheme, index]]);
    this.indexes.set(scheme, index);
    return index;
  }

  private async catchUp(): Promise<void> {
    const until = await this.vault.log.head();
    while (this.vault.log.compare(this.position, until) < 0) {
      const facts = await this.vault.facts({ after: this.position, until, types: TYPES }, PAGE);
      const changed = facts.flatMap((fact) => this.apply(fact) ?? []);
      const touchesMergers = facts.some(({ type }) => type === 'EntityMerged' || type === 'EntityRestored');
      const regrouped = touchesMergers ? await this.resolveMergers() : [];
      const survivors = changed.flatMap((id) => this.survivors.get(id) ?? []);
      await this.enter(new Set([...changed, ...regrouped, ...survivors]), [...this.indexes]);
      this.position = facts.at(-1)?.position ?? until;
    }
  }

  private apply(fact: Fact<VaultEvent>): string | undefined {
    const id = entityIdIn(fact.stream);
    if (!id) return undefined;
    const change = (changes: Partial<KnownEntity>): void => {
      const entity = this.entities.get(id);
      if (entity) this.entities.set(id, { ...entity, ...changes });
    };
    if (fact.type === 'EntityRegistered') {
      const { scheme, localId } = fact.data;
      this.entities.set(id, {
        id,
        scheme: scheme.toLowerCase(),
        localId,
        class: 'concept',
        names: [],
        identifiers: [],
      });
    }
    if (fact.type === 'EntityDescribed') change(knownOf(fact.data.description));
    if (fact.type === 'EntityMerged') this.mergers.set(id, fact.data.into);
    if (fact.type === 'EntityDeprecated') change({ isDeprecated: true });
    if (fact.type === 'EntityRestored') {
      this.mergers.delete(id);
      change({ isDeprecated: false });
    }
    return id;
  }

  /** Returns those that have gained or lost an entity, or their own standing. */
  private async resolveMergers(): Promise<string[]> {
    const [before, after] = [this.survivors, new Map<string, string>()];
    const absorbed = new Map<string, string[]>();
    for (const id of this.mergers.keys()) {
      const survivor = await survivorOf(id, (each) => Promise.resolve(this.mergers.get(each)));
      if (survivor === id) continue;
      after.set(id, survivor);
      absorbed.set(survivor, [...(absorbed.get(survivor) ?? []), id]);
    }
    [this.survivors, this.absorbed] = [after, absorbed];
    return [...before.keys(), ...after.keys()]
      .filter((id) => before.get(id) !== after.get(id))
      .flatMap((id) => [id, before.get(id) ?? id, after.get(id) ?? id]);
  }

  private async enter(ids: Iterable<string>, indexes: readonly (readonly [string, TermIndex])[]): Promise<void> {
    let count = 0;
    for (const id of indexes.length > 0 ? ids : []) {
      const members = this.membersOf(id);
      for (const [scheme, index] of indexes) {
        const belongs = members.some((member) => scheme === ALL || member.scheme === scheme);
        if (belongs) index.set(termOf(id, members, scheme));
        else index.delete(id);
      }
      if (++count % PAGE === 0) await setImmediate();
    }
  }

  /** The entity and those it has absorbed, or none if it is no term. */
  private membersOf(id: string): KnownEntity[] {
    const entity = this.entities.get(id);
    if (!entity || entity.isDeprecated || this.survivors.has(id)) return [];
    return [entity, ...(this.absorbed.get(id) ?? []).flatMap((each) => this.entities.get(each) ?? [])];
  }
}
