import { element, type XmlElement } from '#libs/xml';
import type { PremisFile } from './entities.js';

export function identifier(name: string, type: string, value: string, role?: XmlElement): XmlElement {
  return element(name, [element(`${name}Type`, type), element(`${name}Value`, value), role]);
}

/** The file of an import is known only by its digest. */
export function fileIdentifier(name: string, { id, sha256 = '' }: PremisFile): XmlElement {
  return id ? identifier(name, 'UUID', id) : identifier(name, 'SHA-256', sha256);
}

export function fileElement(file: PremisFile & { object?: string }): XmlElement {
  const { sha256, bytes, name, derivative, url, object, source } = file;
  const related = (type: string, subtype: string, id: string): XmlElement =>
    element('relationship', [
      element('relationshipType', type),
      element('relationshipSubType', subtype),
      identifier('relatedObjectIdentifier', 'UUID', id),
    ]);
  const content = [
    fileIdentifier('objectIdentifier', file),
    element('objectCharacteristics', [
      !!sha256 && element('fixity', [element('messageDigestAlgorithm', 'SHA-256'), element('messageDigest', sha256)]),
      bytes !== undefined && element('size', String(bytes)),
      formatElement(file),
    ]),
    !!name && !derivative && element('originalName', name),
    !!url && element('storage', [identifier('contentLocation', 'URI', url)]),
    !!object && related('structural', 'represents', object),
    !!source && related('derivation', 'has source', source),
  ];
  return element('object', content, { 'xsi:type': 'file' });
}

function formatElement({ format }: PremisFile): XmlElement {
  const { mediaType, name = mediaType ?? 'unknown', version, pronom } = format ?? {};
  return element('format', [
    element('formatDesignation', [element('formatName', name), !!version && element('formatVersion', version)]),
    !!pronom &&
      element('formatRegistry', [element('formatRegistryName', 'PRONOM'), element('formatRegistryKey', pronom)]),
    !!mediaType && mediaType !== name && element('formatNote', mediaType),
  ]);
}
