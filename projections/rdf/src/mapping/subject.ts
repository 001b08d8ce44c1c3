import type { PublicObject } from '#libs/access';
import { DEFAULT_ROOT, type Root, rootOfClass, rootRowOf } from '#libs/crm';
import { isRootHint } from '#libs/formats';

/** The root of another object, or nothing unless that object is public. */
export type Standings = (id: string) => Root | undefined;

/** What an entity is in RDF. For one that has been merged, it is the survivor's. */
export interface EntityStanding {
  readonly id: string;
  readonly scheme: string;
  readonly classes: readonly [string, ...string[]];
  readonly isDeprecated: boolean;
}

/** Nothing if there is no such entity. */
export type EntityStandings = (id: string) => EntityStanding | undefined;

/** The object that is being rendered. */
export interface Subject {
  readonly object: PublicObject;
  readonly root: Root;
  readonly standings: Standings;
}

/** The root of a kept record's format counts before the core's types, and any other format's only for want of one. */
export function rootOf({ core, annotations }: PublicObject): Root {
  const typed = rootRowOf(core.type ?? []);
  const hints = annotations.flatMap(({ reading: { shape, isKept } }) =>
    shape.hints.rdf.filter(isRootHint).map((hint) => ({
      isKept,
      binds: isKept && 'root' in hint,
      classes: ['root' in hint ? hint.root : hint.defaultRoot].flat(),
      profile: 'root' in hint ? hint.profile : undefined,
    })),
  );
  const fitting = hints.filter(({ classes }) => !typed || classes.includes(typed.className));
  const hint = hints.find(({ binds }) => binds) ?? fitting.find(({ isKept }) => isKept) ?? fitting[0];
  if (!hint) return typed ? rootOfClass(typed.className, typed.profile) : DEFAULT_ROOT;

  const isTyped = typed && hint.classes.includes(typed.className);
  if (isTyped) return rootOfClass(typed.className, hint.profile ?? typed.profile);
  return rootOfClass(hint.classes[0] ?? DEFAULT_ROOT.className, hint.profile);
}
