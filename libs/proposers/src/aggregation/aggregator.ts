import { type Aggregation, covers, type HeritageObject, type Proposal, renewProposals } from '#libs/vault';
import type { FieldReader } from '../fields.js';
import { objectsNamed } from '../hubs.js';
import type { Run } from '../tables.js';
import type { Findings, Means, Visitor } from '../task.js';
import { combinationsOf } from './combinations.js';
import { groupsOf, type Member, regroup, type Scope } from './groups.js';
import { noteCuts } from './omissions.js';
import { linkBetween } from './pairing.js';
import { type Profile, profilesOf } from './profile.js';

const MOST_PARTNERS = 100;
/** Objects and partners that are in memory together. */
const PROFILES_AT_ONCE = 200;

/**
 * Has two stages: it sorts objects into groups, and then compares each with the others of its groups. All that are due
 * are sorted first, so a value is known to be too common before anything is proposed for it.
 */
export class Aggregator implements Visitor {
  constructor(
    private readonly definition: Aggregation,
    private readonly reader: FieldReader,
    private readonly baseUrl: string,
    private readonly means: Means,
  ) {}

  visit(ids: readonly string[], stage: number, run: Run): Promise<Findings> {
    return stage === 0 ? this.sort(ids, run) : this.compare(ids, run);
  }

  private async sort(ids: readonly string[], run: Run): Promise<Findings> {
    const profiles = await this.profilesOf(ids);
    const entries = profiles.map(({ object: { id, institution }, traits }) => ({
      object: id,
      institution,
      ...combinationsOf(traits, run.id),
    }));
    // One that has left all its groups may still have proposals from before.
    const proposing = profiles
      .filter(({ object }) => object.proposals.some((each) => each.status === 'pending' && this.isOwn(each)))
      .map(({ object: { id, institution } }) => ({ object: id, institution }));
    const cutShort = entries.filter(({ isCut }) => isCut).map(({ object }) => object);

    return async (trx) => {
      await noteCuts(trx, run, 'values', ids, cutShort);
      await noteCuts(trx, run, 'partners', ids, []);
      const due = [...proposing, ...(await regroup(trx, this.scopeOf(run), entries))];
      const sources = due.filter(({ institution }) => covers(this.definition, institution));
      return [...new Set(sources.map(({ object }) => object))];
    };
  }

  private async compare(ids: readonly string[], run: Run): Promise<Findings> {
    const { db, turns } = this.means;
    const groups = await groupsOf(db, this.scopeOf(run), ids);
    const cutShort: string[] = [];
    let [batch, size] = [new Map<string, [string, number][]>(), 0];
    for (const id of ids) {
      const partners = this.partnersOf(id, groups(id));
      if (partners.length > MOST_PARTNERS) cutShort.push(id);
      batch.set(id, partners.slice(0, MOST_PARTNERS));
      size += 1 + Math.min(partners.length, MOST_PARTNERS);
      if (size < PROFILES_AT_ONCE && id !== ids.at(-1)) continue;
      // Two aggregations at once could each propose the same pair from its own end.
      await turns.take('links', () => this.pair(batch));
      [batch, size] = [new Map(), 0];
    }
    return (trx) => noteCuts(trx, run, 'partners', ids, cutShort).then(() => []);
  }

  /** Each with the size of the smallest group that it shares with the object, those of the smallest first. */
  private partnersOf(id: string, groups: readonly Member[][]): [string, number][] {
    const home = groups[0]?.find(({ object }) => object === id)?.institution;
    const partners = new Map<string, number>();
    for (const members of groups.toSorted((a, b) => a.length - b.length)) {
      for (const { object, institution } of members) {
        const mayPair = object !== id && (this.definition.within || institution !== home);
        if (mayPair && !partners.has(object)) partners.set(object, members.length);
      }
    }
    return [...partners].sort(([a, ofA], [b, ofB]) => ofA - ofB || (a < b ? -1 : 1));
  }

  /** The groups only say whom to compare. What is proposed rests on both objects as they stand. */
  private async pair(batch: ReadonlyMap<string, readonly [string, number][]>): Promise<void> {
    const ids = new Set([...batch].flatMap(([id, partners]) => [id, ...partners.map(([partner]) => partner)]));
    const profiles = new Map((await this.profilesOf([...ids])).map((profile) => [profile.object.id, profile]));
    const sources = [...batch.keys()].flatMap((id) => profiles.get(id)?.object ?? []);
    await this.means.scribe.write(sources, (object: HeritageObject) => {
      const source = { object, traits: profiles.get(object.id)?.traits ?? [] };
      const suggestions = (batch.get(object.id) ?? []).flatMap(([partner, sharedBy]) => {
        const target = profiles.get(partner);
        return (target && linkBetween(this.definition, source, target, sharedBy)) ?? [];
      });
      return renewProposals(object, suggestions, (proposal) => this.isOwn(proposal));
    });
  }

  private async profilesOf(ids: readonly string[]): Promise<Profile[]> {
    const { definition, reader, baseUrl } = this;
    const { vault, signal } = this.means;
    signal.throwIfAborted();
    return profilesOf(vault, await objectsNamed(vault, ids), { fields: definition.fields, reader, baseUrl });
  }

  private isOwn({ link, definition }: Proposal): boolean {
    return !!link && definition === this.definition.name;
  }

  private scopeOf({ id }: Run): Scope {
    return { run: id, maxShared: this.definition.maxShared };
  }
}
