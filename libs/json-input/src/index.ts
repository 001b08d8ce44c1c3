import { compareNumber } from 'lossless-json';
import { type Fault, type Json, MOST_FAULTS, pointerTo, Refusal, toStorable, whyUnstorable } from '#libs/vault';

const DEEPEST_NESTING = 64;

const utf8 = new TextDecoder('utf-8', { fatal: true });

/**
 * Parses JSON from outside. What cannot be read is refused. What can be read but not kept exactly, be it a number that
 * would be rounded or text that some view cannot carry, comes back as faults.
 */
export function readJson(bytes: Uint8Array, name = 'The body'): { value: Json; faults: Fault[] } {
  let text: string;
  let value: Json;
  try {
    text = utf8.decode(bytes);
  } catch {
    throw new Refusal('unreadable', `${name} is not valid UTF-8.`);
  }
  try {
    value = JSON.parse(text) as Json;
  } catch (error) {
    const cause = text.trim() === '' ? 'it is empty' : toStorable((error as SyntaxError).message);
    throw new Refusal('unreadable', `${name} is not JSON: ${cause}.`);
  }
  return { value, faults: scan(text, name) };
}

/** As `readJson`, but it also takes the UTF-16 in which Windows PowerShell saves what a command prints. */
export function readJsonFile(bytes: Uint8Array, name: string): { value: Json; faults: Fault[] } {
  if (bytes[0] !== 0xff || bytes[1] !== 0xfe) return readJson(bytes, name);
  let text: string;
  try {
    text = new TextDecoder('utf-16le', { fatal: true }).decode(bytes);
  } catch {
    throw new Refusal('unreadable', `${name} is not valid UTF-16.`);
  }
  return readJson(Buffer.from(text), name);
}

interface Container {
  /** The index or the name of the value at hand. */
  at: string | number;
  readonly names?: Set<string>;
}

/** The parser has rounded numbers and dropped repeated names by now, so those can only be found in the text. */
function scan(json: string, name: string): Fault[] {
  const faults: Fault[] = [];
  const open: Container[] = [];
  const pointer = (): string => pointerTo(...open.map(({ at }) => at));
  const note = (detail: string | undefined): unknown =>
    detail && faults.length < MOST_FAULTS && faults.push({ pointer: pointer(), detail });

  const tokens = /["[\]{},]|-?\d[\d.eE+-]*/g;
  let previous = '';
  for (let match = tokens.exec(json); match; previous = match[0], match = tokens.exec(json)) {
    const [token] = match;
    const inner = open.at(-1);
    if (token === '{' || token === '[') {
      const depth = open.push(token === '{' ? { at: '', names: new Set() } : { at: 0 });
      if (depth > DEEPEST_NESTING)
        throw new Refusal('unreadable', `${name} is nested deeper than ${DEEPEST_NESTING} levels.`);
    } else if (token === '}' || token === ']') {
      open.pop();
    } else if (token === ',') {
      if (typeof inner?.at === 'number') inner.at++;
    } else if (token === '"') {
      tokens.lastIndex = endOfString(json, match.index);
      const text = JSON.parse(json.slice(match.index, tokens.lastIndex)) as string;
      const isName = !!inner?.names && (previous === '{' || previous === ',');
      if (isName) {
        inner.at = text;
        if (inner.names.has(text))
          throw new Refusal('unreadable', `${name} gives a property twice.`, [
            { pointer: pointer(), detail: 'is repeated' },
          ]);
        inner.names.add(text);
      }
      const why = whyUnstorable(text);
      note(why && isName ? `has a name that ${why}` : why);
    } else if (!survivesParsing(token)) {
      note('is a number that would be rounded; send it as text');
    }
  }
  return faults;
}

function survivesParsing(digits: string): boolean {
  const number = Number(digits);
  if (number === 0) return !/^[^eE]*[1-9]/.test(digits);
  return Number.isFinite(number) && compareNumber(digits, String(number)) === 0;
}

function endOfString(json: string, opening: number): number {
  let at = opening + 1;
  while (json[at] !== '"') at += json[at] === '\\' ? 2 : 1;
  return at + 1;
}
