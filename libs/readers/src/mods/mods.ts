import type { XmlNode } from '../xml/node.js';
import { xmlOf } from '../xml/serialise.js';
import type { Finding, Standard } from '../xml/standard.js';
import { describeMods } from './description.js';

/** Within `<mods>`, these tell MODS that has no namespace. */
const TELLING = /^(titleInfo|typeOfResource|originInfo|physicalDescription|recordInfo|relatedItem|accessCondition)$/;

export const mods: Standard = {
  title: 'MODS',
  names: ['mods'],
  begins: ({ name, prefix, namespace }) =>
    (name === 'mods' || name === 'mads') && (prefix === name || namespace.includes(`loc.gov/${name}`)),
  holds: ({ name, parent }) => parent?.name === 'mods' && TELLING.test(name),
  open: () => ({ end: (node) => [findingOf(node)] }),
};

function findingOf(node: XmlNode): Finding {
  if (node.name === 'mads')
    return { rejection: 'this is a MADS record, which describes a person, a body or a concept rather than an object.' };
  if (node.text === '') return { rejection: 'the MODS record is empty.' };
  const { core, identifier, details } = describeMods(node);
  return { record: { localId: identifier, core, record: { ...details, xml: xmlOf(node) }, format: 'hv-mods' } };
}
