import { LARGEST_RECORD, MIB } from '../limits.js';
import type { XmlNode } from './node.js';
import type { ElementReader, Finding } from './standard.js';

/** An element that is being gathered, to be handed over whole. */
interface Piece {
  readonly node: XmlNode;
  /** Where it began, moved on by the length of the parts that have left it. */
  from: number;
  fault?: string;
}

/** An element that a standard has claimed, from its opening to its end. A fault costs only the piece that it lies in. */
export class Claim {
  private readonly pieces: Piece[];
  private innermost: Piece;

  constructor(
    readonly node: XmlNode,
    private readonly reader: ElementReader,
    offset: number,
  ) {
    this.innermost = { node, from: offset };
    this.pieces = [this.innermost];
  }

  open(tag: XmlNode, offset: number): void {
    if (this.reader.isPart?.(tag)) this.pieces.push((this.innermost = { node: tag, from: offset }));
    else this.add(tag, tag.parent, offset);
  }

  add(content: XmlNode | string, within: XmlNode | undefined, offset: number): void {
    if (offset - this.innermost.from <= LARGEST_RECORD) within?.content.push(content);
    else this.innermost.fault ??= `the record is longer than ${LARGEST_RECORD / MIB} MiB.`;
  }

  /** Gives what was read, if the element was a whole piece. */
  close(node: XmlNode, isLeftOpen: boolean, offset: number): Finding[] | undefined {
    const piece = this.innermost;
    if (isLeftOpen) piece.fault ??= `<${node.qualifiedName}> on line ${node.line} is never closed.`;
    if (node !== piece.node) return undefined;

    this.pieces.pop();
    for (const outer of this.pieces) outer.from += offset - piece.from;
    this.innermost = this.pieces.at(-1) ?? piece;
    const siblings = node === this.node ? [] : (node.parent?.content ?? []);
    if (typeof siblings.at(-1) === 'string' && String(siblings.at(-1)).trim() === '') siblings.pop();

    if (piece.fault) return [{ rejection: piece.fault }];
    return [...(node === this.node ? this.reader.end(node) : (this.reader.part?.(node) ?? []))];
  }
}
