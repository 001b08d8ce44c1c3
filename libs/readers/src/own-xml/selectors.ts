import { LRUCache } from 'lru-cache';
import type { Found, Select } from '../mapping/apply.js';
import { SelectorFailure } from '../mapping/describer.js';
import type { Leaf } from '../mapping/usual-fields.js';
import type { XmlNode } from '../xml/node.js';
import { attributesOf, hasOwnText, localNameOf } from './content.js';
import { isPlainName, plainPathOf } from './plain-path.js';
import { whyNoXPath, withoutPrefixes } from './xpath-rules.js';
import { XPathRecord } from './xpath.js';

type Compiled = { plain: (record: XmlNode) => Found[] } | { xpath: string } | { fault: string };

/** Database dumps call every element alike, and say in an attribute which field it is. */
const GENERIC_ELEMENT = /^(field|column|col|property|prop|attribute|attr|value|str|arr|int|date|meta|data|element)$/i;
const NAMING_ATTRIBUTES = ['name', 'key', 'field', 'label'];

const compiled = new LRUCache<string, Compiled>({
  max: 2000,
  memoMethod(selector) {
    const xpath = withoutPrefixes(selector);
    const plain = plainPathOf(xpath);
    const fault = plain ? undefined : whyNoXPath(selector);
    return plain ? { plain } : fault ? { fault } : { xpath };
  },
});

export function whyNoSelector(selector: string): string | undefined {
  const it = compiled.memo(selector);
  return 'fault' in it ? it.fault : undefined;
}

export function selectIn(record: XmlNode): Select {
  let tree: XPathRecord | undefined;
  return (selector) => {
    const it = compiled.memo(selector);
    if ('fault' in it) throw new SelectorFailure(`"${selector}" ${it.fault}.`);
    return 'plain' in it ? it.plain(record) : (tree ??= new XPathRecord(record)).select(it.xpath);
  };
}

/** Every place in a record where a value can stand, repeated elements being one place. Markup in prose is none. */
export function leavesOf(record: XmlNode): Leaf[] {
  const leaves = new Map<string, Leaf>();
  const visit = (node: XmlNode, steps: readonly string[], names: readonly string[], naming?: string): void => {
    const add = (path: readonly string[], by: readonly string[]): unknown =>
      leaves.set(path.join('/'), { selector: path.join('/'), names: by });
    for (const [written] of attributesOf(node)) {
      const name = localNameOf(written);
      if (name === naming || (/^(xml|xsi):/.test(written) && name !== 'id')) continue;
      if (isPlainName(name)) add([...steps, `@${name}`], [...names, `@${name}`]);
    }
    const { children } = node;
    if (node !== record && (children.length === 0 || hasOwnText(node))) return void add(steps, names);
    for (const child of children.filter(({ name }) => isPlainName(name))) {
      const [key, name] = namingOf(child) ?? [];
      visit(
        child,
        [...steps, key ? `${child.name}[@${key}='${name}']` : child.name],
        [...names, name ?? child.name],
        key,
      );
    }
  };
  visit(record, [], []);
  return [...leaves.values()];
}

function namingOf({ name, attributes }: XmlNode): [string, string] | undefined {
  const key = GENERIC_ELEMENT.test(name) ? NAMING_ATTRIBUTES.find((each) => attributes[each]) : undefined;
  const value = attributes[key ?? ''];
  return key && value && !value.includes("'") ? [key, value] : undefined;
}
