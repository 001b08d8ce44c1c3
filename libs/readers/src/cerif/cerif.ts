import { applyRules, select, shaped } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import { xmlOf } from '../xml/serialise.js';
import type { ElementReader, Finding, Standard } from '../xml/standard.js';
import { findingOfAgent, localIdOf } from './agents.js';
import { CORE_RULES, DETAILS } from './mapping.js';

const OBJECTS = new Set(['Publication', 'Product', 'Patent', 'Project', 'Funding', 'Event', 'Equipment']);
const AGENTS = new Set(['Person', 'OrgUnit']);

const isEntity = ({ name }: XmlNode): boolean => OBJECTS.has(name) || AGENTS.has(name);
const isInProfile = ({ namespace, prefix }: XmlNode): boolean => /cerif-profile|cerif$/.test(namespace || prefix);
const isFullCerif = ({ name, namespace }: XmlNode): boolean => name === 'CERIF' && namespace.includes('eurocris');

/** The full model is a set of linked tables, and is passed over piece by piece, whatever its size. */
const fullCerifReader: ElementReader = {
  isPart: (tag) => tag.parent?.name === 'CERIF',
  end: () => [
    {
      rejection: 'this is CERIF 1.5 or 1.6, with cf… elements. Export the OpenAIRE CERIF profile, 1.1 or 1.2, instead.',
    },
  ],
};

/** Entities within an entity are those that it is linked to, so only the outermost is a record. */
export const cerif: Standard = {
  title: 'OpenAIRE CERIF',
  names: ['cerif'],
  begins: (tag) => (isEntity(tag) && isInProfile(tag)) || isFullCerif(tag),
  holds: (tag) => tag.name === 'Type' && !!tag.parent && isEntity(tag.parent) && isInProfile(tag),
  open: (tag) => (isFullCerif(tag) ? fullCerifReader : { end: (node) => [findingOf(node)] }),
};

function findingOf(node: XmlNode): Finding {
  const id = node.attribute('id');
  const named = id ? `the record "${id}"` : 'the record';
  if (AGENTS.has(node.name)) return findingOfAgent(node);
  if (node.text === '') return { rejection: `${named} is empty.` };

  const { core } = applyRules(node, CORE_RULES);
  const localId = localIdOf(node) ?? select(node, ['DOI', 'Handle']);
  return { record: { localId, core, format: 'hv-cerif', record: { ...shaped(node, DETAILS), xml: xmlOf(node) } } };
}
