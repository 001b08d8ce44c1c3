import type { CoreField } from '#libs/vault';
import { CoreBuilder } from '../core-builder.js';
import type { XmlNode } from '../xml/node.js';
import { find, type Finder, langOf, select, type Selector } from './selector.js';

/** Each element found `at` gives one value of a core field. The selectors start from that element. */
export interface Rule {
  readonly field: CoreField;
  readonly at: Finder;
  readonly when?: (node: XmlNode) => boolean;
  /** By default, the element's text. */
  readonly value?: Selector;
  /** By default, the `xml:lang` in force where the value stands. An identifier has none. */
  readonly lang?: Selector;
  readonly iri?: Selector;
  readonly role?: Selector;
  readonly qualifier?: Selector;
  readonly earliest?: Selector;
  readonly latest?: Selector;
}

/** Values come in the order of the rules, and then in that of the document. */
export function applyRules(record: XmlNode, rules: readonly Rule[], builder = new CoreBuilder()): CoreBuilder {
  for (const rule of rules) {
    for (const node of find(record, rule.at)) {
      const value = rule.when?.(node) === false ? undefined : select(node, rule.value ?? '.');
      if (!value) continue;
      builder.add(rule.field, value, {
        lang: rule.lang ? select(node, rule.lang) : languageOf(node, rule),
        iri: select(node, rule.iri),
        role: select(node, rule.role),
        qualifier: select(node, rule.qualifier),
        earliest: select(node, rule.earliest),
        latest: select(node, rule.latest),
      });
    }
  }
  return builder;
}

function languageOf(node: XmlNode, { field, value }: Rule): string | undefined {
  if (field === 'identifier') return undefined;
  const isElement = typeof value === 'string' && !value.includes('@');
  return langOf((isElement && find(node, value).find(({ text }) => text)) || node);
}
