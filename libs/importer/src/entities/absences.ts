import { SKOS_RULES } from '#libs/readers';
import { deliverAbsence, type Entity, type EntityPlan, entityIdOf, suppliedOf, type Undoings } from '#libs/vault';
import type { Work } from '../in-flight.js';
import { sparedFor } from '../later-runs.js';
import type { Means } from '../means.js';
import { type Note, type Remark, warningOf } from '../report.js';
import type { Contents } from './contents.js';
import { everDescribedBy, membersOf } from './scheme-log.js';

/** An entity keeps its own ID in OAI-PMH, so a deleted header names it by this identifier. */
export function oaiIdsOf({ identifiers = [] }: Entity['description']): string[] {
  return identifiers.filter(({ scheme }) => scheme === 'oai').map(({ value }) => value);
}

/** Deprecates the entities that a file says are deleted and, if it supersedes, those that it lacks. */
export class Absences implements Work<string> {
  private byOaiId = new Map<string, Set<string>>();

  private constructor(
    private readonly contents: Contents,
    private readonly supersedes: EntityPlan['supersedes'],
    private readonly means: Means,
    private readonly undoings: Undoings,
  ) {}

  static async of(contents: Contents, plan: EntityPlan, means: Means, undoings: Undoings): Promise<Absences> {
    const absences = new Absences(contents, plan.supersedes, means, undoings);
    absences.byOaiId = await everDescribedBy(means.vault, contents.deleted, oaiIdsOf);
    return absences;
  }

  async takeDeletion(deleted: string): Promise<Remark[]> {
    const remarks: Remark[] = [];
    for (const id of this.meantBy(deleted)) {
      if (this.contents.has(id))
        remarks.push(warningOf(`"${deleted}" is marked as deleted, but the file also has its record, which counts.`));
      else remarks.push(...(await this.deprecate(id, 'Deleted at its source', () => true)));
    }
    return remarks;
  }

  /** Why nothing is superseded although the plan says so. */
  get caution(): Note[] {
    const message =
      'a record was rejected whose ID is not known, so no term has been deprecated for being absent. Mend the file and import it again.';
    return this.supersedes && this.contents.hasGaps ? [warningOf(message)] : [];
  }

  /** The entities of the scheme that the file says nothing of. */
  async *lacking(): AsyncGenerator<string> {
    const { contents } = this;
    if (!this.supersedes || contents.hasGaps) return;
    const deleted = new Set([...contents.deleted].flatMap((id) => this.meantBy(id)));
    for await (const id of membersOf(this.means.vault, contents.scheme))
      if (!contents.has(id) && !contents.rejected.has(id) && !deleted.has(id)) yield id;
  }

  take(id: string): Promise<Note[]> {
    const isSuperseded = (entity: Entity): boolean =>
      entity.supply.broughtIt && (this.supersedes === 'all' || this.cameAsSkos(entity));
    return this.deprecate(id, 'No longer in the vocabulary', isSuperseded);
  }

  private meantBy(deleted: string): string[] {
    return [...new Set([entityIdOf(this.contents.scheme, deleted), ...(this.byOaiId.get(deleted) ?? [])])];
  }

  private cameAsSkos({ supply }: Entity): boolean {
    const names = suppliedOf(supply, this.undoings).version?.description.names ?? [];
    return names.some(({ rules }) => rules === SKOS_RULES);
  }

  private async deprecate(id: string, reason: string, isMeant: (entity: Entity) => boolean): Promise<Note[]> {
    const { writeEntity, laterRuns, counts, onChange } = this.means;
    let later: string | undefined;
    const { events, before } = await writeEntity(id, (entity) => {
      if (entity?.scheme.toLowerCase() !== this.contents.scheme.toLowerCase() || !isMeant(entity)) return [];
      later = laterRuns?.aboutEntity([], suppliedOf(entity.supply, this.undoings));
      return later ? [] : deliverAbsence(entity, reason, this.undoings);
    });
    if (!before) return [];
    const { localId } = before;
    if (later) return [{ localId, ...sparedFor(later, localId) }];
    if (events.some(({ type }) => type === 'EntityDeprecated')) {
      counts.deprecated = (counts.deprecated ?? 0) + 1;
      onChange?.(localId, 'deprecated', events);
    }
    return [];
  }
}
