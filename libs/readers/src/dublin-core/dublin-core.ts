import { CoreBuilder } from '../core-builder.js';
import type { XmlNode } from '../xml/node.js';
import { xmlOf } from '../xml/serialise.js';
import type { ElementReader, Finding, Standard } from '../xml/standard.js';
import { describeStatements } from './description.js';
import { otherThingIn } from './rdf-types.js';
import { isDspaceField, isDublinCoreElement, isTermName, statementsOf } from './statements.js';

export { describeDublinCore } from './description.js';

/** Within these, elements are Dublin Core's even without its namespace. */
const CONTAINER = /^(dc|oai_dc|simpledc|qualifieddc|dublin_?core|dim)$/i;
const MEMBER = /^(record|item|Description)$/;

export const dublinCore: Standard = {
  title: 'Dublin Core',
  names: ['dc', 'oai_dc', 'qualified-dc', 'ese'],
  begins: ({ name, prefix, namespace }) => name === 'dc' && (prefix === 'oai_dc' || namespace.includes('/oai_dc')),
  holds: (tag) =>
    isDublinCoreElement(tag) ||
    (CONTAINER.test(tag.parent?.name ?? '') && (isTermName(tag.name) || isDspaceField(tag))),
  open: readerOf,
};

/** A list of records may have a Dublin Core title of its own, and is then claimed. Its members are still records. */
function readerOf(container: XmlNode): ElementReader {
  let members = 0;
  return {
    isPart: (tag) =>
      tag.parent === container && (CONTAINER.test(tag.name) || MEMBER.test(tag.name)) && !isDublinCoreElement(tag),
    part(node) {
      const member = node.all('**').find(({ children }) => children.some((child) => dublinCore.holds?.(child)));
      if (member) members++;
      else container.content.push(node);
      return member ? [findingOf(member)] : [];
    },
    end: (node) => (members > 0 && statementsOf(node).length === 0 ? [] : [findingOf(node)]),
  };
}

function findingOf(node: XmlNode): Finding {
  const otherThing = node.parent?.name === 'RDF' && otherThingIn(node);
  if (otherThing) return { rejection: `the record describes ${otherThing}, and not an object.` };
  const schema = node.name === 'dublin_core' ? node.attribute('schema') : undefined;
  if (schema && schema !== 'dc')
    return { warning: `these fields of DSpace's schema "${schema}" are no record of their own, and were passed over.` };
  return dublinCoreFindingOf([node], xmlOf(node));
}

/** @param nodes the elements that describe one object, of which RDF allows several */
export function dublinCoreFindingOf(
  nodes: readonly XmlNode[],
  xml: string,
  statements = nodes.flatMap(statementsOf),
): Finding {
  if (statements.length === 0) return { rejection: 'the record has no Dublin Core element with a value.' };
  const builder = new CoreBuilder();
  const { core, identifier, details } = describeStatements(statements, builder);
  const about = nodes[0]?.attribute('about');
  if (!core.identifier) builder.add('identifier', about);
  const localId = about ?? identifier ?? nodes[0]?.attribute('id');
  return { record: { localId, core, format: 'hv-dc', record: { ...details, xml } } };
}
