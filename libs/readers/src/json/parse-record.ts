import { isNumber, isSafeNumber } from 'lossless-json';
import { type JsonObject, pointerTo } from '#libs/vault';
import { countLines } from '../text.js';
import { mended } from '../vetting.js';

export interface ParsedRecord {
  /** A number that JavaScript would round stands as its text. */
  readonly kept: JsonObject;
  /** Here so does any that it would spell otherwise, for the IDs `1.10` and `1.1` are two. */
  readonly written: JsonObject;
  readonly warnings: readonly string[];
}

/** A number, or one of the words that Python writes for a missing one. */
interface Oddity {
  readonly at: number;
  readonly token: string;
  readonly pointer: string;
}

interface Container {
  step: string | number;
  readonly keys?: Set<string>;
}

const isWord = (token: string): boolean => /[Ny]$/.test(token);

/** @param line on which the text begins */
export function parseRecord(text: string, line: number): ParsedRecord | { readonly fault: string } {
  const { oddities, repeated } = lookThrough(text);
  const lost = oddities.filter(({ token }) => isWord(token) || !isSafeNumber(token));
  const mendedText = withReplaced(text, lost);
  let kept: JsonObject;
  try {
    kept = JSON.parse(mendedText) as JsonObject;
  } catch (error) {
    return { fault: whyNotJson(mendedText, line, error as SyntaxError) };
  }
  if (repeated) return { fault: `the record gives ${repeated} twice. Keep one, or make a list of the two.` };

  const written = lost.length < oddities.length ? (JSON.parse(withReplaced(text, oddities)) as JsonObject) : kept;
  const warnings = lost.slice(0, 3).map(({ token, pointer }) => {
    if (isWord(token)) return `${pointer} is ${token}, which JSON lacks, so it is kept as null.`;
    return `the number at ${pointer} would be rounded, so it is kept as text.`;
  });
  return { kept, written, warnings };
}

function withReplaced(text: string, oddities: readonly Oddity[]): string {
  let [result, from] = ['', 0];
  for (const { at, token } of oddities) {
    result += text.slice(from, at) + (isWord(token) ? 'null' : `"${token}"`);
    from = at + token.length;
  }
  return result + text.slice(from);
}

/** Finds what `JSON.parse` would lose without a word. */
function lookThrough(text: string): { oddities: Oddity[]; repeated?: string } {
  const oddities: Oddity[] = [];
  const open: Container[] = [];
  const pointer = (): string => mended(pointerTo(...open.map(({ step }) => String(step).slice(0, 60))));
  let [repeated, previous, lostCount] = [undefined as string | undefined, '', 0];

  const tokens = /["[\]{},:]|-?\d[\d.eE+-]*|NaN|-?Infinity/g;
  for (let match = tokens.exec(text); match; previous = match[0], match = tokens.exec(text)) {
    const [token] = match;
    const inner = open.at(-1);
    const isKey = !!inner?.keys && (previous === '{' || previous === ',');
    if (token === '{') open.push({ step: '', keys: new Set() });
    else if (token === '[') open.push({ step: 0 });
    else if (token === '}' || token === ']') open.pop();
    else if (token === ',' && typeof inner?.step === 'number') inner.step++;
    else if (token === '"') {
      tokens.lastIndex = afterString(text, match.index);
      if (!isKey) continue;
      inner.step = keyOf(text.slice(match.index, tokens.lastIndex));
      if (inner.keys.has(inner.step)) repeated ??= pointer();
      inner.keys.add(inner.step);
    } else if (!isKey && isOdd(token)) {
      const isTold = (isWord(token) || !isSafeNumber(token)) && lostCount++ < 3;
      oddities.push({ at: match.index, token, pointer: isTold ? pointer() : '' });
    }
  }
  return { oddities, repeated };
}

/** Data frames write the year 1850 as `1850.0`, which is no other spelling worth keeping. */
function isOdd(token: string): boolean {
  if (token.length === 1) return false;
  return (
    isWord(token) || (isNumber(token) && (!isSafeNumber(token) || String(Number(token)) !== token.replace(/\.0$/, '')))
  );
}

function afterString(text: string, opening: number): number {
  for (let at = text.indexOf('"', opening + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let slashes = 0;
    while (text[at - 1 - slashes] === '\\') slashes++;
    if (slashes % 2 === 0) return at + 1;
  }
  return text.length;
}

/** A key with a bad escape stays as written, and `JSON.parse` then refuses the record for it. */
function keyOf(quoted: string): string {
  try {
    return quoted.includes('\\') ? (JSON.parse(quoted) as string) : quoted.slice(1, -1);
  } catch {
    return quoted;
  }
}

function whyNotJson(text: string, line: number, { message }: SyntaxError): string {
  if (!text.startsWith('{')) return 'a key stands outside any record: a brace is missing, or there is one too many.';
  const [, cause = message, position] = /^(.*?)(?: in JSON)? at position (\d+)/s.exec(message) ?? [];
  const plain = mended(cause.replace(/ is not valid JSON$/, '').replace(/\s+/g, ' '));
  const where = position === undefined ? '' : ` on line ${line + countLines(text.slice(0, Number(position)))}`;
  return `the record is not valid JSON${where}: ${plain.charAt(0).toLowerCase()}${plain.slice(1)}.`;
}
