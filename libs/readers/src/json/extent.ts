import { DEEPEST_NESTING } from '../limits.js';

export interface Extent {
  /** `open` if the text ends first. */
  readonly ending: 'closed' | 'broken' | 'too-deep' | 'open';
  /** Of a record that is closed, or is broken off where another begins. */
  readonly length?: number;
}

/** In valid JSON, one of these follows every string. A quotation mark before anything else was left unescaped. */
const AFTER_STRING = /\s*(?:[,:\]}]|$)/y;

/**
 * Finds the end of the object with which a text begins, even if its opening brace is missing. For valid JSON that is
 * exact. Otherwise it is where the next record most likely begins, by the brackets and by the layout.
 *
 * @param indent what stands before the object, if it begins its line
 */
export function extentOf(text: string, indent: string | undefined): Extent {
  const open = ['{'];
  const layout = new Layout(text, indent);
  const marks = /["[\]{}\n]/g;
  marks.lastIndex = text.startsWith('{') ? 1 : 0;

  while (marks.test(text)) {
    const at = marks.lastIndex - 1;
    const mark = text.charAt(at);
    if (mark === '\n') {
      layout.note(at);
    } else if (mark === '"') {
      const end = endOfString(text, at, layout);
      if (end === 'broken') return { ending: 'broken', length: layout.nextRecord };
      marks.lastIndex = end;
    } else if (mark === '}' || mark === ']') {
      const opening = open.lastIndexOf(mark === '}' ? '{' : '[');
      if (opening < 0 && layout.mayEndList(at)) return { ending: 'broken', length: layout.nextRecord ?? at };
      if (opening === 0) return { ending: 'closed', length: at + 1 };
      if (opening > 0) open.length = opening;
    } else {
      const length = mark === '{' ? breakBefore(text, at, open, layout) : undefined;
      if (length !== undefined) return { ending: 'broken', length };
      if (open.push(mark) > DEEPEST_NESTING) return { ending: 'too-deep', length: layout.nextRecord };
    }
  }
  return { ending: 'open', length: layout.nextRecord };
}

/** Where the record broke off, if this brace stands where no value can and seems to begin another record. */
function breakBefore(text: string, brace: number, open: readonly string[], layout: Layout): number | undefined {
  let at = brace - 1;
  while (at > 0 && text.charAt(at) <= ' ') at--;
  const previous = text.charAt(at);
  if (previous === ':' || previous === '[' || (previous === ',' && open.at(-1) === '[')) return undefined;
  if (layout.nextRecord !== undefined) return layout.nextRecord;
  return !layout.isKnown && open.length === 1 && previous === ',' ? brace : undefined;
}

function endOfString(text: string, opening: number, layout: Layout): number | 'broken' {
  for (let at = opening + 1; at < text.length; at++) {
    const character = text[at];
    if (character === '\\' && text[at + 1] !== '\n') at++;
    else if (character === '\n' && layout.note(at)) return 'broken';
    else if (character === '"') {
      AFTER_STRING.lastIndex = at + 1;
      if (AFTER_STRING.test(text)) return at + 1;
    }
  }
  return text.length;
}

/** What the lines of a record tell: the next record begins with a brace that is indented as this one's is. */
class Layout {
  nextRecord?: number;

  constructor(
    private readonly text: string,
    private indent: string | undefined,
  ) {}

  get isKnown(): boolean {
    return this.indent !== undefined;
  }

  /** Looks at the line after a line feed, and says whether it begins as a record does. */
  note(feed: number): boolean {
    const { text, indent } = this;
    if (indent === undefined || !text.startsWith(indent, feed + 1)) return false;
    const first = feed + 1 + indent.length;
    // Where keys are indented no further than records, inner objects are not either.
    if (text[first] === '"' && this.nextRecord === undefined) this.indent = undefined;
    if (text[first] !== '{') return false;
    this.nextRecord ??= first;
    return true;
  }

  /** Whether a bracket that closes nothing in the record may close the list of records. */
  mayEndList(bracket: number): boolean {
    if (this.indent === undefined) return true;
    const lineStart = this.text.slice(Math.max(bracket - this.indent.length - 1, 0), bracket);
    return /\n[ \t]*$/.test(lineStart);
  }
}
