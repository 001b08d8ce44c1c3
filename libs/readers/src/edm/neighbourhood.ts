import { LARGEST_RECORD, MIB } from '../limits.js';
import type { XmlNode } from '../xml/node.js';
import { xmlOf } from '../xml/serialise.js';
import { ResourceIndex } from './resource-index.js';
import { type Resource, resourcesIn } from './resources.js';

/** How far, in characters, an object's resources may follow it once other objects have begun. */
export const REACH = 2 * MIB;
/** Of the differing descriptions that a dump gives of one agent, place or concept, an object gets the nearest. */
const MOST_DESCRIPTIONS = 4;

/** A child of `rdf:RDF`. */
interface Piece {
  readonly node: XmlNode;
  readonly resources: readonly Resource[];
  readonly position: number;
  /** Where it was last used or repeated. */
  lastMet: number;
  isJoined?: boolean;
}

/** All that was found of one object. */
export interface Group {
  readonly own: readonly Resource[];
  /** Whatever else belongs to it, or is referred to by what does. */
  readonly related: readonly Resource[];
  /** The elements that hold these. */
  readonly nodes: readonly XmlNode[];
}

const isObject = ({ kind }: Resource): boolean => kind === 'cho' || kind === 'described';
/** Providers often give an object, its page and its aggregation one address. */
const isAboutObject = (resource: Resource): boolean => isObject(resource) || resource.kind === 'context';

/**
 * Joins the resources of an RDF document into objects as they stream by. Its memory is bounded, for an object is given
 * up once the document has gone `REACH` past it, and other resources are forgotten when they have long been unused.
 */
export class Neighbourhood {
  /** The resources that have been forgotten without joining an object. */
  readonly unjoined: { count: number; first?: XmlNode } = { count: 0 };
  private position = 0;
  private nextSweep = 0;
  private hasGivenAny = false;
  /** The longest unused comes first. */
  private readonly pieces = new Set<Piece>();
  private readonly pieceOf = new WeakMap<Resource, Piece>();
  private readonly named = new ResourceIndex(({ key }) => (key ? [key] : []));
  private readonly attached = new ResourceIndex(({ objectKey }) => (objectKey ? [objectKey] : []));
  private readonly showing = new ResourceIndex(({ views }) => views);
  private readonly waiting = new Map<string | Resource, Piece>();

  *add(node: XmlNode): Generator<Group> {
    this.position += lengthOf(node);
    const piece: Piece = { node, resources: resourcesIn(node), position: this.position, lastMet: this.position };
    const twin = this.twinOf(piece);
    if (twin) return this.renew(twin);
    this.pieces.add(piece);
    for (const resource of piece.resources) this.pieceOf.set(resource, piece);
    for (const index of [this.named, this.attached, this.showing]) index.add(piece.resources);
    for (const object of piece.resources.filter(isObject)) {
      if (!this.waiting.has(object.key ?? object)) this.waiting.set(object.key ?? object, piece);
    }

    for (const [name, first] of this.waiting) {
      if (this.position - first.position <= (this.waiting.size > 1 ? REACH : LARGEST_RECORD)) break;
      yield* this.take(name, first);
    }
    if (this.position < this.nextSweep) return;
    this.nextSweep = this.position + MIB;
    for (const old of this.pieces) {
      if (this.position - old.lastMet <= LARGEST_RECORD) break;
      this.forget(old);
    }
  }

  /** All that a document with one object holds is that object's, even where its links are broken. */
  *end(): Generator<Group> {
    const isAlone = !this.hasGivenAny && this.waiting.size === 1;
    for (const [name, first] of this.waiting) yield* this.take(name, first, isAlone);
    for (const piece of this.pieces) this.forget(piece);
  }

  private *take(name: string | Resource, first: Piece, takesAll = false): Generator<Group> {
    this.waiting.delete(name);
    const key = typeof name === 'string' ? name : undefined;
    const own = key ? this.named.get(key).filter(isAboutObject) : first.resources.filter((each) => each === name);
    const attached = key ? this.attached.get(key) : [];
    const isView = key && attached.length === 0 && this.showing.has(key) && !own.some(({ kind }) => kind === 'cho');
    if (isView) return;

    const linked = [...own, ...attached].flatMap((resource) => this.linkedFrom(resource));
    const ofCopies = linked.filter(({ kind }) => kind !== 'context').flatMap((copy) => this.linkedFrom(copy));
    const all = takesAll
      ? [...this.pieces].sort((a, b) => a.position - b.position).flatMap(({ resources }) => resources)
      : [];
    const members = new Set([...all, ...own, ...attached, ...linked, ...ofCopies]);
    const held = new Set([...members].map(({ node }) => node));
    const nodes = [...held].filter(({ parent }) => !parent?.closest((outer) => held.has(outer)));
    for (const piece of new Set([...members].flatMap((member) => this.pieceOf.get(member) ?? [])))
      this.use(piece, members);
    this.hasGivenAny = true;
    yield { own, related: [...members].filter((member) => !own.includes(member)), nodes };
  }

  /** Other objects are left out. A description without a class is none, if an aggregation shows it as a digital copy. */
  private linkedFrom(source: Resource): Resource[] {
    const home = this.pieceOf.get(source);
    const distanceOf = (resource: Resource): number =>
      Math.abs((this.pieceOf.get(resource)?.position ?? 0) - (home?.position ?? 0));
    const views = new Set(source.views);
    return source.links.flatMap((key) => {
      const isWanted = (each: Resource): boolean =>
        each.key === key && !each.objectKey && (!isObject(each) || (each.kind === 'described' && views.has(key)));
      const nested = home?.resources.filter((each) => isWanted(each) && each.node.children.length > 0) ?? [];
      if (nested.length > 0) return nested;
      const nearest = this.named
        .get(key)
        .filter(isWanted)
        .sort((a, b) => distanceOf(a) - distanceOf(b));
      return nearest.slice(0, MOST_DESCRIPTIONS);
    });
  }

  /** A dump may repeat an agent, a concept or a licence with each object. */
  private twinOf({ node, resources: [resource] }: Piece): Piece | undefined {
    if (!resource?.key || resource.kind !== 'context') return undefined;
    const earlier = this.named.get(resource.key).slice(-MOST_DESCRIPTIONS);
    return earlier.flatMap((each) => this.pieceOf.get(each) ?? []).find((piece) => xmlOf(piece.node) === xmlOf(node));
  }

  /** What was one object's alone is of no further use. */
  private use(piece: Piece, members: ReadonlySet<Resource>): void {
    const [outer] = piece.resources;
    if (!outer || !members.has(outer)) return;
    piece.isJoined = true;
    const isShared = (each: Resource): boolean =>
      isObject(each) ? this.waiting.has(each.key ?? each) : each.kind === 'context' && each.key !== undefined;
    if (outer.kind === 'webResource' || piece.resources.some(isShared)) this.renew(piece);
    else this.forget(piece);
  }

  private renew(piece: Piece): void {
    piece.lastMet = this.position;
    this.pieces.delete(piece);
    this.pieces.add(piece);
  }

  private forget(piece: Piece): void {
    this.pieces.delete(piece);
    for (const index of [this.named, this.attached, this.showing]) index.remove(piece.resources);
    if (piece.isJoined) return;
    this.unjoined.count++;
    this.unjoined.first ??= piece.node;
  }
}

/** Roughly as it was written. */
function lengthOf({ qualifiedName, attributes, content }: XmlNode): number {
  const tags = 2 * qualifiedName.length + Object.entries(attributes).flat().join('="').length + '<></>'.length;
  return content.reduce((sum, part) => sum + (typeof part === 'string' ? part.length : lengthOf(part)), tags);
}
