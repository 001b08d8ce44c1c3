import { boundsOf } from '#libs/dates';
import { type Life, lifeOf, type Term, type Years } from '#libs/matching';
import { type Dating, type EntityDescription, fullFormOf, iriOfIdentifier } from '#libs/vault';

/** As much of an entity as a look-up needs, all of it public. */
export interface KnownEntity extends Pick<EntityDescription, 'class' | 'names'> {
  readonly id: string;
  /** In lower case. */
  readonly scheme: string;
  readonly localId: string;
  readonly identifiers: readonly string[];
  readonly life?: Life;
  readonly summary?: string;
  readonly isDeprecated?: boolean;
}

/** @param members the entity, and then those it has absorbed */
export function termOf(id: string, members: readonly KnownEntity[], scheme: string): Term {
  return {
    id,
    names: members.flatMap(({ names }) =>
      names.map((name) => ({ text: fullFormOf(name), lang: name.lang, isHidden: name.hidden })),
    ),
    // A local ID means something only within its scheme.
    keys: members.flatMap((each) => [each.id, ...each.identifiers, ...(each.scheme === scheme ? [each.localId] : [])]),
    isPerson: members[0]?.class === 'person',
    life: members.find(({ life }) => life)?.life,
  };
}

/** For an entity that has absorbed none. */
export const termOfEntity = (id: string, description: EntityDescription): Term =>
  termOf(id, [{ id, scheme: '', localId: id, ...knownOf(description) }], '');

export function knownOf(description: EntityDescription): Omit<KnownEntity, 'id' | 'scheme' | 'localId'> {
  const { names, identifiers = [], alignments = [], dating, characterisation } = description;
  return {
    class: description.class,
    names,
    identifiers: [
      ...identifiers.flatMap((each) => [`${each.scheme}:${each.value}`, iriOfIdentifier(each) ?? []].flat()),
      ...alignments.filter(({ type }) => type === 'exact').map(({ iri }) => iri),
    ],
    life: lifeDatesOf(description),
    summary: [dating?.value, characterisation].filter(Boolean).join('. ') || undefined,
  };
}

/** The words of its dating count first, since they tell a life from a time of activity, and a guess from a fact. */
function lifeDatesOf({ dating, events = [] }: EntityDescription): Life | undefined {
  const written = dating && lifeOf(dating.value);
  if (written) return written;
  const [born, died] = ['beginning', 'end'].map((end) => yearsOf(events.find(({ marks }) => marks === end)?.dating));
  if (born ?? died) return { born, died };
  const active = yearsOf(dating);
  return active && { active };
}

function yearsOf(dating: Dating | undefined): Years | undefined {
  const { earliest, latest } = (dating && boundsOf(dating)) ?? {};
  return (earliest ?? latest) && [earliest?.year ?? -Infinity, latest?.year ?? Infinity];
}
