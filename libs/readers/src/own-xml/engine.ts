// fontoxpath's own declarations would bring the browser's types into the whole program, where they clash with Node's.
import { createRequire } from 'node:module';
import type { Document, Element } from 'slimdom';

const require = createRequire(import.meta.url);

/** How the engine moves about a tree. */
export interface Facade<Node> {
  getAllAttributes(node: Node): Node[];
  getAttribute(node: Node, name: string): string | null;
  getChildNodes(node: Node): Node[];
  getData(node: Node): string;
  getFirstChild(node: Node): Node | null;
  getLastChild(node: Node): Node | null;
  getNextSibling(node: Node): Node | null;
  getPreviousSibling(node: Node): Node | null;
  getParentNode(node: Node): Node | null;
}

interface Engine {
  evaluateXPath: {
    <Node>(
      xpath: string,
      context: Node,
      facade: Facade<Node> | null,
      variables: null,
      type: number,
      options?: { disableCache: boolean },
    ): unknown[];
    ALL_RESULTS_TYPE: number;
    XPATH_3_1_LANGUAGE: string;
  };
  parseScript: (xpath: string, options: { language: string; annotateAst: boolean }, factory: Document) => Element;
}

/** Loaded when it is first needed, which in most vaults is never. */
export const engine = (): Engine => require('fontoxpath') as Engine;
