// A schema's patterns meet anyone's text, and JavaScript's own engine can take years over a few dozen characters.
import { LRUCache } from 'lru-cache';
import { RE2JS } from 're2js';
import { spend } from './steps.js';

export interface Pattern {
  test(text: string): boolean;
}

/** Without repetition or choice there is nothing to backtrack into, and the native engine is many times faster. */
const IS_STRAIGHT = /^[^*+?{|(]{0,20}$/;
const SPACE = String.raw`\t-\r \u00a0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000\ufeff`;

const compiled = new LRUCache<string, Pattern>({ max: 1000 });

/** Throws a SyntaxError for what is no regular expression, or needs backtracking. */
export function patternOf(source: string): Pattern {
  const pattern = compiled.get(source) ?? compile(source);
  compiled.set(source, pattern);
  return pattern;
}

function compile(source: string): Pattern {
  const native = new RegExp(source, 'u');
  if (IS_STRAIGHT.test(source)) return native;
  const linear = compileLinear(source);
  const size = linear.programSize();
  const test = (text: string): boolean => {
    // Matching takes about the size of the pattern times the length of the text.
    spend(size * text.length, `it holds too much text for the pattern ${source}`);
    return linear.test(text);
  };
  // Ajv tells patterns apart by their text.
  return Object.assign({ test }, { toString: () => native.toString() });
}

function compileLinear(source: string): RE2JS {
  const unescaped = source.replace(/\\[^1-9k]|\[(?:\\.|[^\]\\])*\]/gs, '_');
  if (/\(\?<?[=!]|\\[1-9k]/.test(unescaped))
    throw new SyntaxError('lookaround and backreferences could stall the server');
  try {
    return RE2JS.compile(RE2JS.translateRegExp(inRe2Terms(source)));
  } catch (cause) {
    throw new SyntaxError(cause instanceof Error ? cause.message : 'RE2 cannot read it', { cause });
  }
}

/** In RE2, `\s` is ASCII alone, a dot stops at line feeds alone, and a script has no `Script=` before it. */
function inRe2Terms(source: string): string {
  const inClass = (piece: string): string => piece.replace(/\\./gs, (escape) => (escape === '\\s' ? SPACE : escape));
  const outside: Readonly<Record<string, string>> = {
    '\\s': `[${SPACE}]`,
    '\\S': `[^${SPACE}]`,
    '.': String.raw`[^\n\r\u2028\u2029]`,
    '[^]': String.raw`[\s\S]`,
  };
  return source
    .replace(/\\.|\[(?:\\.|[^\]\\])*\]|\./gs, (piece) => outside[piece] ?? inClass(piece))
    .replace(/(?<=\\[pP]\{)(?:Script|sc|General_Category|gc)=/g, '');
}
