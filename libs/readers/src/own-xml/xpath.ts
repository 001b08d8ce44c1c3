import { messageOf } from '#libs/errors';
import type { Found } from '../mapping/apply.js';
import { SelectorFailure } from '../mapping/describer.js';
import type { XmlNode } from '../xml/node.js';
import { attributesOf, collapsed, localNameOf, textWithin } from './content.js';
import { engine, type Facade } from './engine.js';

/** A step is one move between nodes. A record's expressions share an allowance that grows with its size, up to a cap. */
const STEPS = { always: 2000, forEachNode: 200, atMost: 500_000, forEachEvaluation: 30 };
const CHARACTERS_IN_STEP = 100;
/** A long expression does more at each node, so its steps count for more. */
const TOKENS_IN_WEIGHT = 12;
const TOKEN = /'[^']*'|"[^"]*"|[\p{L}_][\p{L}\p{N}_]*|\S/gu;
const [ELEMENT, ATTRIBUTE, TEXT, DOCUMENT] = [1, 2, 3, 9];

/** As much of a DOM node as the engine asks for. A real DOM would refuse the names that the forgiving parser lets by. */
class TreeNode {
  readonly namespaceURI = null;
  readonly prefix = null;
  readonly nodeName: string;
  readonly name: string;
  readonly children: TreeNode[] = [];
  readonly attributes: TreeNode[] = [];
  parent: TreeNode | null = null;
  index = 0;

  /** @param source its text, or the element that it stands for */
  constructor(
    readonly nodeType: number,
    readonly localName: string,
    readonly source: XmlNode | string,
  ) {
    this.nodeName = this.name = localName;
  }

  append(node: TreeNode): TreeNode {
    node.parent = this;
    node.index = (node.nodeType === ATTRIBUTE ? this.attributes : this.children).push(node) - 1;
    return node;
  }
}

/** One record, without namespaces, for expressions to be evaluated on. Of the elements around it, it has the attributes. */
export class XPathRecord {
  private readonly context: TreeNode;
  private left = STEPS.always;
  private weight = 1;
  private readonly facade: Facade<TreeNode>;

  constructor(record: XmlNode) {
    const around = (node: XmlNode | undefined): TreeNode =>
      node ? around(node.parent).append(elementOf(node)) : new TreeNode(DOCUMENT, '', '');
    this.context = around(record.parent).append(this.treeOf(record));
    this.left = Math.min(this.left, STEPS.atMost);

    const counted = <T>(value: T, steps = 1): T => {
      this.spend(steps * this.weight);
      return value;
    };
    const dataOf = (node?: TreeNode): string | null =>
      typeof node?.source === 'string' ? counted(node.source, 1 + node.source.length / CHARACTERS_IN_STEP) : null;
    const siblingOf = ({ parent, index, nodeType }: TreeNode, offset: number): TreeNode | null =>
      counted((nodeType !== ATTRIBUTE && parent?.children[index + offset]) || null);
    this.facade = {
      getAllAttributes: ({ attributes }) => counted([...attributes], 1 + attributes.length),
      getAttribute: ({ attributes }, name) =>
        counted(dataOf(attributes.find(({ localName }) => localName === name)), 1 + attributes.length),
      getChildNodes: ({ children }) => counted([...children], 1 + children.length),
      getData: (node) => dataOf(node) ?? '',
      getFirstChild: ({ children }) => counted(children[0] ?? null),
      getLastChild: ({ children }) => counted(children.at(-1) ?? null),
      getNextSibling: (node) => siblingOf(node, 1),
      getPreviousSibling: (node) => siblingOf(node, -1),
      getParentNode: ({ parent }) => counted(parent),
    };
  }

  /** @param xpath one that `whyNoXPath` has passed */
  select(xpath: string): Found[] {
    try {
      this.weight = Math.max((xpath.match(TOKEN)?.length ?? 0) / TOKENS_IN_WEIGHT, 1);
      this.spend(STEPS.forEachEvaluation * this.weight);
      const { evaluateXPath } = engine();
      const results = evaluateXPath(xpath, this.context, this.facade, null, evaluateXPath.ALL_RESULTS_TYPE);
      return results.map((result) => this.foundOf(result));
    } catch (error) {
      const cause = this.left < 0 ? 'it takes too many steps. Name the path more exactly' : causeOf(error);
      throw new SelectorFailure(`the XPath "${xpath}" fails on this record: ${cause}.`);
    }
  }

  private foundOf(result: unknown): Found {
    if (!(result instanceof TreeNode)) return { text: collapsed(String(result)) };
    const { source, parent, nodeType } = result;
    const element = nodeType === TEXT ? parent?.source : source;
    const lang = typeof element === 'object' ? element.lang : undefined;
    // An element around the record holds what is left of its neighbours, which must not count.
    const isAround = nodeType === ELEMENT && !this.isWithin(result);
    const text = typeof source === 'string' ? source : isAround ? '' : textWithin(source);
    this.spend(text.length / CHARACTERS_IN_STEP + result.children.length);
    return { text: nodeType === TEXT ? collapsed(text) : text, lang };
  }

  private isWithin(node: TreeNode | null): boolean {
    return node === this.context || (!!node && this.isWithin(node.parent));
  }

  private spend(steps: number): void {
    if ((this.left -= steps) < 0) throw new SelectorFailure('The steps are used up.');
  }

  private treeOf(node: XmlNode): TreeNode {
    const element = elementOf(node);
    this.left += STEPS.forEachNode * (1 + element.attributes.length);
    for (const part of node.content) {
      if (typeof part === 'string') this.left += part.length;
      element.append(typeof part === 'string' ? new TreeNode(TEXT, '', part) : this.treeOf(part));
    }
    return element;
  }
}

function elementOf(node: XmlNode): TreeNode {
  const element = new TreeNode(ELEMENT, node.name, node);
  for (const [name, value] of attributesOf(node)) element.append(new TreeNode(ATTRIBUTE, localNameOf(name), value));
  return element;
}

function causeOf(error: unknown): string {
  const message = messageOf(error).split('\n')[0]?.slice(0, 200) ?? '';
  return /XPTY0004/.test(message) && /Multiplicity/i.test(message)
    ? 'a function was given several values where it takes one. Add [1], or use string-join()'
    : message.replace(/\.$/, '');
}
