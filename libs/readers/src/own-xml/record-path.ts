import type { XmlNode } from '../xml/node.js';

const STEP = /\/{0,2}(?:[^\s/[\]()@|:*.][^\s/[\]()@|:*]*:)?([^\s/[\]()@|:*.][^\s/[\]()@|:*]*|\*)/y;
const OAI_NAMESPACE = 'http://www.openarchives.org/OAI/2.0/';
const MOST_STEPS = 20;

interface Step {
  readonly name: string;
  /** Whether any number of elements may stand before it. */
  readonly isDeep: boolean;
}

function stepsOf(path: string): Step[] | undefined {
  const steps: Step[] = [];
  for (STEP.lastIndex = 0; STEP.lastIndex < path.length;) {
    const [whole, name] = STEP.exec(path) ?? [];
    if (whole === undefined || name === undefined || (steps.length > 0 && !whole.startsWith('/'))) return undefined;
    steps.push({ name, isDeep: !/^\/[^/]/.test(whole) });
  }
  return steps.length > 0 && steps.length <= MOST_STEPS ? steps : undefined;
}

export function whyNoRecordPath(path: string): string | undefined {
  return stepsOf(path)
    ? undefined
    : `must be a path of element names without conditions, in at most ${MOST_STEPS} steps, such as /export/item or //item`;
}

function isOaiRecord(node: XmlNode | undefined): boolean {
  if (node?.name !== 'record') return false;
  return node.namespace === OAI_NAMESPACE || /^(ListRecords|GetRecord)$/.test(node.parent?.name ?? '');
}

/**
 * The names that lead to an element from its document's root, which in OAI-PMH is what <metadata> holds. The envelope's
 * own elements have none. An element straight within its twin counts as its successor, as after a lost closing tag.
 */
export function namesLeadingTo(tag: XmlNode): string[] {
  const names: string[] = [];
  let isInEnvelope = false;
  for (let node: XmlNode | undefined = tag; node; node = node.parent) {
    if (node.name === 'metadata' && isOaiRecord(node.parent)) return names.reverse();
    isInEnvelope ||= node.name === 'OAI-PMH' || node.name === 'ListRecords' || node.namespace === OAI_NAMESPACE;
    if (node.name !== node.parent?.name || !node.parent.parent) names.push(node.name);
  }
  return isInEnvelope ? [] : names.reverse();
}

/** Makes the test of whether a record begins with a tag. Prefixes make no difference. */
export function matcherOf(path: string): (tag: XmlNode) => boolean {
  const steps = stepsOf(path) ?? [];
  const last = steps.at(-1)?.name;
  const fits = (names: readonly string[]): boolean => {
    let reached = [0];
    for (const { name, isDeep } of steps) {
      const [first = Infinity] = reached;
      reached = names.flatMap((each, index) =>
        (isDeep ? index >= first : reached.includes(index)) && (name === '*' || name === each) ? [index + 1] : [],
      );
    }
    return reached.includes(names.length);
  };
  return (tag) => {
    if (last !== '*' && last !== tag.name) return false;
    const names = namesLeadingTo(tag);
    return names.length > 0 && (fits(names) || (path.startsWith('/OAI-PMH/') && fits(allNamesTo(tag))));
  };
}

const allNamesTo = (node: XmlNode | undefined): string[] => (node ? [...allNamesTo(node.parent), node.name] : []);
