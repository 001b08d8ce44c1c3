// What a mapping's XPath may use. Without variables, ranges, lists and patterns, all the work of an expression is in
// visiting nodes, and xpath.ts counts that.
import { Document, type Element } from 'slimdom';
import { messageOf } from '#libs/errors';
import { quoted } from '../mapping/wording.js';
import { engine } from './engine.js';

const DEEPEST_BRACKETS = 8;
const LONGEST_SEPARATOR = 20;
const LITERAL = /'[^']*'|"[^"]*"/g;
const LITERAL_OR_PREFIX = /('[^']*'|"[^"]*")|(?:[\p{L}_][\p{L}\p{N}_.-]*|\*):(?=[\p{L}_*])/gu;

const wordsIn = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** Each gives one value at most. */
const FUNCTIONS = wordsIn(`boolean concat contains count empty ends-with exists false last local-name lower-case name
  normalize-space not number position starts-with string string-join string-length substring substring-after
  substring-before true upper-case`);

// The names below are those of XQueryX, in which the parser gives an expression.
const COMPARISONS = wordsIn('equalOp notEqualOp lessThanOp lessThanOrEqualOp greaterThanOp greaterThanOrEqualOp');
const CONSTRUCTS =
  wordsIn(`${[...COMPARISONS].join(' ')} module mainModule queryBody pathExpr rootExpr stepExpr xpathAxis
  nameTest Wildcard anyKindTest textTest filterExpr predicates predicate contextItemExpr sequenceExpr firstOperand
  secondOperand operand unionOp exceptOp intersectOp andOp orOp eqOp neOp ltOp leOp gtOp geOp addOp subtractOp modOp
  unaryMinusOp stringConcatenateOp ifThenElseExpr ifClause thenClause elseClause functionCallExpr functionName arguments
  stringConstantExpr integerConstantExpr decimalConstantExpr value`);
const SEVERAL_VALUED = wordsIn('pathExpr sequenceExpr unionOp exceptOp intersectOp ifThenElseExpr');

export function withoutPrefixes(xpath: string): string {
  return xpath.replace(LITERAL_OR_PREFIX, (_, literal?: string) => literal ?? '').trim();
}

export function whyNoXPath(written: string): string | undefined {
  const xpath = withoutPrefixes(written);
  const bare = xpath.replace(LITERAL, '0');
  const sign = /[${}?#`]|!(?!=)|\(:|=>|(?<![\p{L}\p{N})\].]\s*)</u.exec(bare)?.[0];
  if (sign) return `uses "${sign}", which a mapping's XPath may not`;
  if (depthOf(bare) > DEEPEST_BRACKETS) return `nests brackets more than ${DEEPEST_BRACKETS} deep`;

  let tree: Element;
  try {
    const options = { language: engine().evaluateXPath.XPATH_3_1_LANGUAGE, annotateAst: false };
    tree = engine().parseScript(xpath, options, new Document());
  } catch (error) {
    const column = /at <>:1:(\d+)/.exec(messageOf(error))?.[1];
    const rest = xpath.slice(Number(column ?? 1) - 1);
    return `is not valid XPath${rest ? `, from ${quoted(rest)} on` : ''}`;
  }
  return whyRefused(tree) ?? whyUncompilable(xpath);
}

function depthOf(xpath: string): number {
  let [depth, deepest] = [0, 0];
  for (const [bracket] of xpath.matchAll(/[()[\]]/g))
    deepest = Math.max(deepest, (depth += /[([]/.test(bracket) ? 1 : -1));
  return deepest;
}

function whyRefused(part: Element): string | undefined {
  const { localName, children } = part;
  if (!CONSTRUCTS.has(localName)) {
    const construct = localName.replace(/(Op|Expr)$/, '').replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
    return `uses a construct that a mapping's XPath may not: ${construct.trim()}`;
  }
  if (localName === 'sequenceExpr' && children.length > 1) return 'lists several expressions; join paths with "|"';
  if (COMPARISONS.has(localName) && children.every((side) => SEVERAL_VALUED.has(side.children[0]?.localName ?? ''))) {
    return 'compares two paths; put one of them in string()';
  }
  const own = localName === 'functionCallExpr' ? whyRefusedCall(part) : undefined;
  return own ?? children.map(whyRefused).find(Boolean);
}

function whyRefusedCall({ children: [callee, given] }: Element): string | undefined {
  const name = callee?.textContent ?? '';
  if (!FUNCTIONS.has(name)) return `calls ${name}(), and a mapping may call only ${[...FUNCTIONS].join(', ')}`;
  const separator = name === 'string-join' ? given?.children[1] : undefined;
  const isShort =
    separator?.localName === 'stringConstantExpr' && (separator.textContent ?? '').length <= LONGEST_SEPARATOR;
  return separator && !isShort
    ? `must give string-join() a quoted separator of at most ${LONGEST_SEPARATOR} characters`
    : undefined;
}

/** A call with too few arguments, for one, shows only when the expression is first evaluated. */
function whyUncompilable(xpath: string): string | undefined {
  try {
    const document = new Document();
    const record = document.appendChild(document.createElement('record'));
    engine().evaluateXPath(xpath, record, null, null, engine().evaluateXPath.ALL_RESULTS_TYPE, { disableCache: true });
    return undefined;
  } catch (error) {
    return `is not valid XPath: ${messageOf(error).split('\n')[0]?.slice(0, 200)}`;
  }
}
