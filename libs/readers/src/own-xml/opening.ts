import { MIB } from '../limits.js';
import { findsAny } from '../mapping/describer.js';
import { fieldOf, idAmong, SAMPLE_SIZE } from '../mapping/usual-fields.js';
import type { Source } from '../reader.js';
import { STANDARDS } from '../standards.js';
import { openXml } from '../xml/document.js';
import { isAside } from '../xml/envelope.js';
import type { XmlNode } from '../xml/node.js';
import { type Listener, Scanner } from '../xml/scanner.js';
import type { Standard } from '../xml/standard.js';
import { attributesOf } from './content.js';
import { matcherOf, namesLeadingTo } from './record-path.js';
import { leavesOf, selectIn } from './selectors.js';

const CHARACTERS_READ = 2 * MIB;
const [DEEPEST_RECORD, MOST_CANDIDATES, INSTANCES_ASKED] = [8, 30, 10];
const USUAL_RECORD = /^(item|record|object|row|entry|doc|document|work|artwork|obiekt|rekord|objekt|datensatz)$/i;

/** The elements at one path. */
interface Candidate {
  readonly path: string;
  readonly nodes: XmlNode[];
  /** How many elements they are and hold. */
  size: number;
}

/** The first few mebibytes of a file as a tree, from which to learn what its records are like. */
export class Opening implements Listener {
  /** The first that claims an element. */
  standard?: Standard;
  isWholeFile = true;
  private claimed?: XmlNode;
  private readonly nodes: XmlNode[] = [];
  private readonly sizes = new Map<XmlNode, number>();
  private readonly closed = new Set<XmlNode>();

  static async of(source: Source, encoding?: string): Promise<Opening> {
    const opening = new Opening();
    const { text, entities } = await openXml(source, encoding);
    const scanner = new Scanner(opening, entities);
    let characters = 0;
    for await (const chunk of text) {
      if (!(opening.isWholeFile = characters < CHARACTERS_READ)) break;
      scanner.write(chunk);
      characters += chunk.length;
    }
    for (const node of opening.nodes.toReversed()) {
      opening.sizes.set(
        node,
        node.children.reduce((sum, child) => sum + (opening.sizes.get(child) ?? 0), 1),
      );
    }
    return opening;
  }

  open(tag: XmlNode): void {
    tag.parent?.content.push(tag);
    this.nodes.push(tag);
    const claiming = this.standard ? undefined : STANDARDS.find((each) => each.begins?.(tag) || each.holds?.(tag));
    if (!claiming || tag.closest(isAside)) return;
    this.standard = claiming;
    this.claimed = claiming.begins?.(tag) ? tag : tag.parent;
  }

  text(text: string, within: XmlNode): void {
    within.content.push(text);
  }

  close(node: XmlNode, isLeftOpen: boolean): void {
    if (!isLeftOpen) this.closed.add(node);
  }

  /** Whether a whole record holds an element of its own name, which elsewhere is the sign of a lost closing tag. */
  nestsAt(path: string): boolean {
    return this.recordsAt(path).some((node) => this.closed.has(node) && node.first(node.name));
  }

  /** The first records at a path: whole ones, or else the beginning of one. */
  recordsAt(path: string): XmlNode[] {
    const found = new Set(this.nodes.filter(matcherOf(path)));
    const whole = [...found].filter((node) => this.closed.has(node));
    const isOutermost = (node: XmlNode): boolean => !node.parent?.closest((up) => found.has(up) && this.closed.has(up));
    return (whole.length > 0 ? whole.filter(isOutermost) : [...found]).slice(0, SAMPLE_SIZE);
  }

  /**
   * The path of the element that is most like a record.
   *
   * @param id the selector of the ID, if that is known
   */
  likeliestPath(id?: string): string | undefined {
    const candidates = this.candidates();
    const total = candidates[0]?.size ?? 1;
    const scored = candidates.map(({ path, nodes, size }) => {
      const some = nodes.slice(0, INSTANCES_ASKED);
      const name = path.slice(path.lastIndexOf('/') + 1);
      const leaves = some.map(leavesOf);
      const isUsual = USUAL_RECORD.test(name);
      const points: [boolean, number][] = [
        [id !== undefined && some.some((node) => findsAny(selectIn(node), id)), 10],
        [id === undefined && leaves.some((each) => idAmong(each) !== undefined), 3],
        [nodes.slice(1).some((node, index) => path === `/${name}` || node.parent === nodes[index]?.parent), 2],
        [isUsual, 1],
        [nodes[0] === this.claimed, 5],
        [leaves.some((each) => each.some((leaf) => leaf.names.length <= 2 && fieldOf(leaf) === 'title')), 2],
        [!isUsual && fieldOf({ selector: '', names: [name] }) !== undefined, -3],
        // What holds nothing but records only seems to have their fields.
        [some.every(holdsOnlyRecords), -4],
      ];
      return { path, score: points.reduce((sum, [applies, worth]) => sum + (applies ? worth : 0), (4 * size) / total) };
    });
    return scored.sort((a, b) => b.score - a.score)[0]?.path;
  }

  /** The largest first. */
  private candidates(): Candidate[] {
    const byPath = new Map<string, Candidate>();
    for (const node of this.nodes) {
      const size = this.sizes.get(node) ?? 1;
      const names = size > 1 || attributesOf(node).length > 0 ? namesLeadingTo(node) : [];
      if (names.length === 0 || names.length > DEEPEST_RECORD) continue;
      const path = `/${names.join('/')}`;
      const candidate = byPath.get(path) ?? { path, nodes: [], size: 0 };
      byPath.set(path, candidate);
      candidate.nodes.push(node);
      if (node.name !== node.parent?.name) candidate.size += size;
    }
    return [...byPath.values()].sort((a, b) => b.size - a.size).slice(0, MOST_CANDIDATES);
  }
}

function holdsOnlyRecords({ children }: XmlNode): boolean {
  return children.length > 0 && children.every((child) => USUAL_RECORD.test(child.name) && child.children.length > 0);
}
