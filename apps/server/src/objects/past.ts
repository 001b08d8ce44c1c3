import { type Sight, type VisibleEvent, visibleFactsOf } from '#libs/access';
import type { Vault } from '#libs/streams';
import { Absence, type Fact, type HeritageObject, objectAfter, type ObjectEvent, Refusal } from '#libs/vault';
import type { Visitor } from '../http/authentication.js';
import { sightOf } from './representations.js';

/** The events of one command share their time, and nobody ever saw the states between them. */
export function lastOfEachWrite<Change extends { time: string }>(changes: readonly Change[]): Change[] {
  return changes.filter(({ time }, index) => changes[index + 1]?.time !== time);
}

const CHANGING_NOTHING: readonly ObjectEvent['type'][] = [
  'PreservationRecorded',
  'FilesRefused',
  'FixityConfirmed',
  'FixityFailed',
  'FileRecovered',
  'FileLinkChecked',
];

/** An object's past, for a visitor who may see it. */
export class Past {
  private constructor(
    readonly history: readonly Fact<ObjectEvent>[],
    readonly sight: Sight,
  ) {}

  static async of(vault: Vault, visitor: Visitor, id: string): Promise<Past> {
    const history = await vault.objects.history(id);
    const sight = sightOf(visitor, objectAfter(history));
    sight.mustSeePast();
    return new Past(history, sight);
  }

  get visibleFacts(): Fact<VisibleEvent>[] {
    return visibleFactsOf(this.history, this.sight);
  }

  /** The revisions that the visitor may read and that each end a write which they saw change the object. */
  get readableRevisions(): number[] {
    const absence = new Absence();
    const changes = this.visibleFacts.filter(
      (fact) => this.sight.saw(absence.after(fact)) && !CHANGING_NOTHING.includes(fact.type),
    );
    return lastOfEachWrite(changes).map(({ revision }) => revision);
  }

  at(revision: number): HeritageObject {
    const newest = this.sight.object.revision;
    if (revision > newest)
      throw new Refusal('not-found', `The object has no revision ${revision}: its newest is ${newest}.`);
    return this.after(this.history.filter((fact) => fact.revision <= revision));
  }

  asOf(time: string): HeritageObject {
    return this.after(this.history.filter((fact) => fact.time <= time));
  }

  private after(facts: readonly Fact<ObjectEvent>[]): HeritageObject {
    const object = objectAfter(facts);
    if (!object)
      throw new Refusal(
        'not-found',
        `The object did not exist yet: it was registered at ${this.sight.object.registeredAt}.`,
      );
    if (!this.sight.saw({ withdrawn: false, restricted: !!object.restriction }))
      throw new Refusal('not-found', `At revision ${object.revision} the object was not public.`);
    if (!this.sight.saw({ withdrawn: object.withdrawn, restricted: false }))
      throw new Refusal('withdrawn', `At revision ${object.revision} the object was withdrawn from public view.`);
    return object;
  }
}
