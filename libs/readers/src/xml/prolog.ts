import { gistOf } from '../content.js';
import { MIB } from '../limits.js';
import { UnreadableFile } from '../reader.js';

const LONGEST = MIB;
/** One piece of what may come before the root. A bracket or a `>` counts only outside the others. */
const TOKEN = /<!--.*?-->|<\?.*?\?>|<!DOCTYPE|<!(?=[A-Z[])|"[^"]*"|'[^']*'|[^<>"']+|>/isy;

export function declaredEncodingOf(head: Buffer): string | undefined {
  return /^<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/i.exec(gistOf(head))?.[1];
}

/** Takes the document type declaration off the front of a text, and leaves its line ends so that lines still count. */
export async function splitOffDoctype(
  text: AsyncIterable<string>,
): Promise<{ doctype: string; rest: AsyncGenerator<string> }> {
  const chunks = text[Symbol.asyncIterator]();
  let head = '';
  let end: number | undefined;
  while ((end = endOfProlog(head)) === undefined) {
    const next = await chunks.next();
    if (next.done) break;
    if ((head += next.value).length <= LONGEST + next.value.length) continue;
    await chunks.return?.();
    throw new UnreadableFile('no element begins within its first mebibyte.');
  }

  const doctype = head.slice(0, end ?? 0);
  async function* rest(): AsyncGenerator<string> {
    try {
      yield doctype.replace(/[^\n]+/g, '') + head.slice(doctype.length);
      yield* { [Symbol.asyncIterator]: () => chunks };
    } finally {
      await chunks.return?.();
    }
  }
  return { doctype, rest: rest() };
}

/** Nothing until the root's tag has come into sight. */
function endOfProlog(head: string): number | undefined {
  let depth = 0;
  for (let at = 0; at < head.length;) {
    if (depth === 0 && /^<[^!?]/.test(head.slice(at, at + 2))) return at;
    TOKEN.lastIndex = at;
    const isLoose = depth === 0 && head[at] !== '<';
    const token = isLoose ? head[at] : TOKEN.exec(head)?.[0];
    if (token === undefined) return undefined;
    if (/^<!(DOCTYPE)?$/i.test(token)) depth++;
    if (token === '>' && depth > 0) depth--;
    at += token.length;
  }
  return undefined;
}
