import { envelopeIdOf } from '../xml/envelope.js';
import type { XmlNode } from '../xml/node.js';
import type { Finding, Standard } from '../xml/standard.js';
import { findingOf } from './finding.js';
import { type Field, MarcRecord } from './record.js';

const FIELD = /^(control|data)field$/i;
const OWN_NAMESPACE = /marc21|marcxchange/i;
/** MAB and PICA have fields of the same shape. */
const OTHER_NAMESPACE = /mabxml|pica/i;

export const marcXml: Standard = {
  title: 'MARC 21 in XML',
  names: ['marc', 'marcxml'],
  holds: (tag) =>
    FIELD.test(tag.name)
      ? tag.attribute('tag')?.length === 3 && !OTHER_NAMESPACE.test(tag.namespace)
      : tag.name === 'leader' && OWN_NAMESPACE.test(tag.namespace),
  open: () => ({ end: (node) => [findingIn(node)] }),
};

function findingIn(node: XmlNode): Finding {
  const envelopeId = envelopeIdOf(node);
  const finding = findingOf(marcRecordOf(node), envelopeId);
  return finding.deleted ? { ...finding, deleted: envelopeId ?? finding.deleted } : finding;
}

/** Aleph writes the leader as a control field, `LDR`. */
export function marcRecordOf(node: XmlNode): MarcRecord {
  const isLeader = (child: XmlNode): boolean => /^leader$/i.test(child.name) || child.attribute('tag') === 'LDR';
  const fields = node.children.filter((child) => FIELD.test(child.name) && !isLeader(child)).map(fieldOf);
  return new MarcRecord(node.children.find(isLeader)?.rawText ?? '', fields);
}

function fieldOf(node: XmlNode): Field {
  const tag = node.attribute('tag') ?? '';
  if (/^control/i.test(node.name)) return { tag, value: unindented(node) };
  const subfields = node.children.map((child) => ({ code: child.attribute('code') ?? '', value: unindented(child) }));
  if (subfields.length === 0 && node.text) subfields.push({ code: 'a', value: node.text });
  return { tag, ind1: node.attribute('ind1') ?? '', ind2: node.attribute('ind2') ?? '', subfields };
}

/** Blanks count in MARC, but it has no line breaks, so those come from laying the XML out. */
function unindented({ rawText }: XmlNode): string {
  const lines = rawText.split('\n');
  return lines.length === 1 ? rawText : lines.flatMap((line) => line.trim() || []).join(' ');
}
