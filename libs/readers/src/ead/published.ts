import { withoutEmailAddresses } from '../email-addresses.js';
import { XmlNode } from '../xml/node.js';
import { separateAccessPoints } from './spacing.js';

/** These stand apart from the words around them, even where the file leaves no space. */
const BLOCK =
  /^(p|lb|head|item|defitem|label|chronitem|event|entry|row|list|blockquote|note|bibref|extent|dimensions|physfacet|quantity|unittype)$/;

export const isInternal = (node: XmlNode | undefined): boolean =>
  node?.attribute('audience')?.toLowerCase() === 'internal';

const INTERNAL_KIND = /^(internal|private|confidential|staff)([ _-]?(notes?|only|use( only)?))?:?$/i;
/** The kind of these says what the code is for, or who may see the papers, and not who may read the element. */
const CLASSED = /^(unitid|accessrestrict|userestrict|legalstatus)$/;

/** A note may also say by its type or label that it is internal. */
const isInternalNote = (node: XmlNode): boolean =>
  !CLASSED.test(node.name) &&
  ['type', 'localtype', 'label'].some((name) => INTERNAL_KIND.test(node.attribute(name) ?? ''));

/** A copy without addresses, or anything within it that is marked as internal. All that is public is read from it. */
export function published(node: XmlNode, parent = node.parent): XmlNode {
  const copy = new XmlNode(node.qualifiedName, node.attributes, node.line, parent);
  for (const part of node.content) {
    if (typeof part === 'string') copy.content.push(withoutEmailAddresses(part));
    else if (isInternal(part) || isInternalNote(part) || part.name === 'address') continue;
    else if (BLOCK.test(part.name) || /^(chronitem|dateset|daterange)$/.test(node.name))
      copy.content.push(' ', published(part, copy), ' ');
    else copy.content.push(published(part, copy));
  }
  separateAccessPoints(copy);
  return copy;
}
