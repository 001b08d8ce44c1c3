import { DECLARED_LINK_TYPES, inverseOf } from '#libs/link-types';
import type { SourceRelation } from '#libs/readers';
import { type Association, type Link, linkKeyOf, STATED_BY, suppliedOf, type Undoings } from '#libs/vault';
import type { Contents } from './contents.js';
import type { Targets } from './targets.js';

const IRI = /^(https?:\/\/|urn:)\S+$/i;

/** How a relation is kept when it leads to no entity. */
export function associationOf({ type: role, localId, name, period, note }: SourceRelation): Association {
  const iri = localId && IRI.test(localId) ? localId : undefined;
  const parts = Object.entries({ name: name ?? (iri ? undefined : localId), iri, period, note });
  return { role, ...Object.fromEntries(parts.filter(([, part]) => part !== undefined)) };
}

/** The relations of a file as links. Each is stored once, under its declared type, however often it is stated. */
export class Links {
  /** By the entity that holds them, and then by key. */
  private readonly held = new Map<string, Map<string, Link>>();
  /** For an entity in the file, those outside it that hold, or have held, what its record says. */
  private readonly holders = new Map<string, Set<string>>();

  constructor(
    private readonly contents: Contents,
    private readonly targets: Targets,
    private readonly undoings: Undoings,
  ) {
    for (const [source, relations] of contents.relations) {
      for (const relation of relations) {
        const target = targets.find(source, relation);
        if (target && target !== source) this.add(source, target, relation);
      }
    }
  }

  heldBy(id: string): Link[] {
    return [...(this.held.get(id)?.values() ?? [])].filter((link) => !this.isHeldByTarget(id, link));
  }

  holdersFor(target: string): string[] {
    return [...(this.holders.get(target) ?? [])];
  }

  noteHolder(holder: string, target: string): void {
    if (this.contents.has(target) && !this.contents.has(holder))
      this.holders.set(target, (this.holders.get(target) ?? new Set()).add(holder));
  }

  private add(source: string, target: string, { type, period, note }: SourceRelation): void {
    const isDeclared = DECLARED_LINK_TYPES.has(type);
    const holder = isDeclared ? source : target;
    const link: Link = isDeclared
      ? { type, target, period, note, deliveredAs: STATED_BY.source }
      : { type: inverseOf(type) ?? type, target: source, period, note, deliveredAs: STATED_BY.target };
    const held = this.held.get(holder) ?? new Map<string, Link>();
    const earlier = held.get(linkKeyOf(link)) ?? link;
    const [first, second] = isDeclared && earlier.deliveredAs === STATED_BY.target ? [link, earlier] : [earlier, link];
    held.set(linkKeyOf(link), { ...first, period: first.period ?? second.period, note: first.note ?? second.note });
    this.held.set(holder, held);
    if (!isDeclared) this.noteHolder(holder, source);
  }

  /** Where both ends state a symmetric relation, it is held by the one that says more, came first, or has the lower ID. */
  private isHeldByTarget(holder: string, link: Link): boolean {
    const { type, target } = link;
    if (inverseOf(type) !== type) return false;
    const key = linkKeyOf({ type, target: holder });
    const outside = this.targets.outside(target);
    const mirror = (outside ? suppliedOf(outside.supply, this.undoings).links : this.held.get(target))?.get(key);
    if (!mirror || saysMore(link, mirror)) return false;
    return !!outside || saysMore(mirror, link) || target < holder;
  }
}

const saysMore = (one: Link, other: Link): boolean => (!!one.period && !other.period) || (!!one.note && !other.note);
