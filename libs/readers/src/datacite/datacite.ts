import { applyRules, shaped } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import { xmlOf } from '../xml/serialise.js';
import type { Finding, Standard } from '../xml/standard.js';
import { CORE_RULES, DETAILS } from './mapping.js';

const NAMESPACE = /datacite\.org\/(schema|meta)\/|openaire\.eu\/schema\/oaire|^(datacite|oaire)$/;

export const dataCite: Standard = {
  title: 'DataCite',
  names: ['datacite'],
  begins: ({ name, namespace, prefix }) => name === 'resource' && NAMESPACE.test(namespace || prefix),
  holds: (tag) => tag.name === 'identifier' && tag.parent?.name === 'resource' && !!tag.attribute('identifierType'),
  open: () => ({ end: (node) => [findingOf(node)] }),
};

function findingOf(node: XmlNode): Finding {
  const { core } = applyRules(node, CORE_RULES);
  if (Object.keys(core).length === 0) return { rejection: 'the record has no DataCite property with a value.' };
  const record = { ...shaped(node, DETAILS), xml: xmlOf(node) };
  return { record: { localId: core.identifier?.[0]?.value, core, format: 'hv-datacite', record } };
}
