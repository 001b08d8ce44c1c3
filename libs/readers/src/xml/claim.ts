import { LARGEST_RECORD, MIB } from '../limits.js';
import type { XmlNode } from './node.js';
import type { ElementReader, Finding } from './standard.js';

/** An element that is being gathered, to be handed over whole. */
interface Piece {
  readonly node: XmlNode;
  /** About how many characters it would take to write, without the parts that have left it. */
  size: number;
  fault?: string;
}

/** An element that a standard has claimed, from its opening to its end. A fault costs only the piece that it lies in. */
export class Claim {
  private readonly pieces: Piece[];
  private innermost: Piece;

  constructor(
    readonly node: XmlNode,
    private readonly reader: ElementReader,
  ) {
    this.innermost = { node, size: 0 };
    this.pieces = [this.innermost];
  }

  open(tag: XmlNode): void {
    if (!this.reader.isPart?.(tag)) return this.add(tag, tag.parent);
    // The indentation of a million parts would fill what holds them.
    const before = tag.parent?.content.at(-1);
    if (typeof before === 'string' && before.trim() === '' && tag.parent?.content.pop())
      this.innermost.size -= before.length;
    this.pieces.push((this.innermost = { node: tag, size: 0 }));
  }

  add(content: XmlNode | string, within: XmlNode | undefined): void {
    const piece = this.innermost;
    piece.size += sizeOf(content);
    if (piece.size <= LARGEST_RECORD) within?.content.push(content);
    else piece.fault ??= `the record is longer than ${LARGEST_RECORD / MIB} MiB.`;
  }

  /** Gives what was read, if the element was a whole piece. */
  close(node: XmlNode, isLeftOpen: boolean): Finding[] | undefined {
    const piece = this.innermost;
    if (isLeftOpen) piece.fault ??= `<${node.qualifiedName}> on line ${node.line} is never closed.`;
    if (node !== piece.node) return undefined;

    this.pieces.pop();
    this.innermost = this.pieces.at(-1) ?? piece;
    if (piece.fault) return [{ rejection: piece.fault }];
    return [...(node === this.node ? this.reader.end(node) : (this.reader.part?.(node) ?? []))];
  }
}

/** An element takes far more memory than `<a/>` takes characters, so none counts for little. */
function sizeOf(content: XmlNode | string): number {
  if (typeof content === 'string') return content.length;
  let size = 2 * content.qualifiedName.length + 5;
  for (const name in content.attributes) size += name.length + (content.attributes[name]?.length ?? 0) + 4;
  return Math.max(size, 32);
}
