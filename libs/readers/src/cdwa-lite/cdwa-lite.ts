import { applyRules, select, shaped } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import { xmlOf } from '../xml/serialise.js';
import type { Finding, Standard } from '../xml/standard.js';
import { CORE_RULES, DETAILS, RECORD } from './mapping.js';

export const cdwaLite: Standard = {
  title: 'CDWA Lite',
  names: ['cdwa-lite'],
  begins: ({ name }) => name === 'cdwalite' || name === 'cdwaLite',
  open: () => ({ end: (node) => [findingOf(node)] }),
};

function findingOf(node: XmlNode): Finding {
  if (!node.textAt('descriptiveMetadata')) return { rejection: 'the record has nothing in <descriptiveMetadata>.' };
  const { core } = applyRules(node, CORE_RULES);
  const localId = select(node, `${RECORD}/recordID`) ?? core.identifier?.[0]?.value;
  return { record: { localId, core, format: 'hv-cdwa-lite', record: { ...shaped(node, DETAILS), xml: xmlOf(node) } } };
}
