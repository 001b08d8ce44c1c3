import { catalogueOf } from '#libs/formats';
import {
  type Annotation,
  evolveObject,
  existing,
  type Fact,
  type HeritageObject,
  type ObjectEvent,
  type Registry,
  standingAnnotations,
} from '#libs/vault';
import type { RegistryPast } from './registry-past.js';
import { isPublic, type PublicObject, publicObjectOf } from './visibility.js';

/** From this time on, the public saw the object in this dataset, or else not at all. */
export interface Stay {
  readonly since: string;
  readonly dataset?: string;
}

/** Gives equal texts for objects that a view shows alike. What one annotation adds must not depend on another. */
export type Digest = (object: PublicObject) => string;

interface Step {
  readonly fact: Fact<ObjectEvent>;
  readonly object: HeritageObject;
}

/** These change nothing that is public, and an object may have hundreds in a row. */
const UNDECIDED: readonly ObjectEvent['type'][] = [
  'MatchProposed',
  'LinkProposed',
  'ProposalLapsed',
  'FixityConfirmed',
];

/** What the public has seen of an object over time. It gives away nothing else. */
export class PublicPast {
  readonly id: string;
  readonly institution: string;
  private shown?: PublicObject;

  private constructor(
    private readonly object: HeritageObject,
    private readonly steps: readonly Step[],
    private readonly registry: RegistryPast,
    private readonly isGone = false,
  ) {
    this.id = object.id;
    this.institution = object.institution;
  }

  /** @param facts an object's events from its first */
  static of(facts: readonly Fact<ObjectEvent>[], registry: RegistryPast): { past: PublicPast; object: HeritageObject } {
    const steps: Step[] = [];
    for (const fact of facts) steps.push({ fact, object: evolveObject(steps.at(-1)?.object, fact) });
    const object = existing(steps.at(-1)?.object);
    return { past: new PublicPast(object, steps, registry), object };
  }

  get now(): PublicObject | undefined {
    return this.isGone ? undefined : (this.shown ??= publicObjectOf(this.object, this.registry.catalogue));
  }

  /** Oldest first. An object that was never public has none. */
  get stays(): Stay[] {
    const stays: Stay[] = [];
    for (const { fact, object } of this.steps) {
      const dataset = isPublic(object) ? object.dataset : undefined;
      if (dataset !== stays.at(-1)?.dataset) stays.push({ since: fact.time, dataset });
    }
    return stays;
  }

  /** For an object that a view cannot show, though it is public. */
  asGone(): PublicPast {
    return new PublicPast(this.object, this.steps, this.registry, true);
  }

  /** The time of the last event after which a view shows the object otherwise than before, a format's included. */
  lastChange(digest: Digest): string {
    if (this.isGone) return this.lastPossibleChange();
    const time = this.lastOwnChange(digest);
    return isPublic(this.object) && time < this.registry.rebasedAt ? this.registry.rebasedAt : time;
  }

  /** It walks back from the present, and at each step reads only the annotations that the step concerns. */
  private lastOwnChange(digest: Digest): string {
    const { steps, registry } = this;
    const seen = (object: HeritageObject, formats: Registry, annotations: Annotation[]): string | undefined =>
      digestOrFault(digest, withOnly(object, annotations), formats);

    for (const [index, { fact, object }] of [...steps.entries()].reverse()) {
      for (const turn of registry.turnsBetween(fact.position, steps[index + 1]?.fact.position).reverse()) {
        const carried = [...object.annotations.values()].filter(({ format }) => format === turn.format);
        if (carried.length === 0) continue;
        if (seen(object, turn.before, carried) !== seen(object, turn.after, carried)) return turn.time;
      }

      const before = steps[index - 1]?.object;
      if (!before) break;
      if (UNDECIDED.includes(fact.type)) continue;
      const formats = registry.registryAt(fact.position);
      if (isPublic(object) && mayHaveErasedPublic(fact, formats)) return fact.time;
      const [was, is] = [before, object].map((state) => seen(state, formats, touchedBy(fact, state)));
      if (was !== is) return fact.time;
    }
    return this.object.registeredAt;
  }

  private lastPossibleChange(): string {
    const { object, registry } = this;
    const carried = standingAnnotations(object).flatMap(({ format, pending }) => (pending ? [] : format));
    const turn = registry.turnsBetween(object.position).findLast(({ format }) => carried.includes(format));
    return turn?.time ?? object.changedAt;
  }
}

function touchedBy({ type, data }: Fact<ObjectEvent>, object: HeritageObject): Annotation[] {
  // A match holds for its text in whichever annotation that stands.
  if (type.startsWith('Proposal')) return [...object.annotations.values()];
  const annotation = 'annotation' in data && 'format' in data ? object.annotations.get(data.annotation) : undefined;
  return annotation ? [annotation] : [];
}

function withOnly(object: HeritageObject, annotations: readonly Annotation[]): HeritageObject {
  return {
    ...object,
    annotations: object.annotations.clear().merge(annotations.map((each) => [each.id, each] as const)),
  };
}

/**
 * A redaction takes the earlier versions with it, so what they showed cannot be told. It says whether one of them is
 * public by the formats of its own day, which settles the matter unless a version of the format was switched off.
 */
function mayHaveErasedPublic(fact: Fact<ObjectEvent>, { formats }: Registry): boolean {
  if (fact.type !== 'AnnotationRedacted') return false;
  return fact.data.published || !!formats.get(fact.data.format)?.some(({ switchedAt }) => switchedAt?.length);
}

/** A past state that cannot be shown was parked in its day, and must not keep the object parked once it is mended. */
function digestOrFault(digest: Digest, object: HeritageObject, formats: Registry): string | undefined {
  try {
    const shown = publicObjectOf(object, catalogueOf(formats));
    return shown && digest(shown);
  } catch (error) {
    return `parked: ${String(error)}`;
  }
}
