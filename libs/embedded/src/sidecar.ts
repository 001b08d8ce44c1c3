import { PREFIXES } from '#libs/rdf';
import { type FileContent, isJsonObject, type Json, type JsonObject } from '#libs/vault';
import { element, xmlDocument, type XmlElement } from '#libs/xml';
import { type Element, ELEMENTS } from './profile.js';

const ADOBE = 'http://ns.adobe.com';
const NAMESPACES = {
  dc: PREFIXES.dc,
  xmp: `${ADOBE}/xap/1.0/`,
  xmpRights: `${ADOBE}/xap/1.0/rights/`,
  xmpMM: `${ADOBE}/xap/1.0/mm/`,
  stEvt: `${ADOBE}/xap/1.0/sType/ResourceEvent#`,
  xmpDM: `${ADOBE}/xmp/1.0/DynamicMedia/`,
  tiff: `${ADOBE}/tiff/1.0/`,
  exif: `${ADOBE}/exif/1.0/`,
  aux: `${ADOBE}/exif/1.0/aux/`,
  exifEX: 'http://cipa.jp/exif/1.0/',
  photoshop: `${ADOBE}/photoshop/1.0/`,
  plus: 'http://ns.useplus.org/ldf/xmp/1.0/',
  prism: 'http://prismstandard.org/namespaces/basic/2.0/',
  dex: 'http://ns.optimasc.com/dex/1.0/',
  MicrosoftPhoto: 'http://ns.microsoft.com/photo/1.0/',
  /** For the elements that have no XMP property, and for the file's size and digest. */
  hvault: 'urn:heritage-vault:embedded:',
};

const CONTAINERS: Partial<Record<Element['shape'], string>> = {
  languages: 'rdf:Alt',
  seq: 'rdf:Seq',
  bag: 'rdf:Bag',
  joined: 'rdf:Bag',
};

/** An XMP document. The same file under the same name always gives the same bytes. */
export function sidecarOf({ sha256, bytes, format }: FileContent, body: JsonObject): Buffer {
  const about = {
    FileName: body.file,
    SHA256: sha256,
    Size: bytes,
    MediaType: format.mediaType,
    PRONOM: format.pronom,
  };
  const properties = [
    ...Object.entries(about).map(([name, value]) => value !== undefined && element(`hvault:${name}`, textOf(value))),
    ...ELEMENTS.map((each) => propertyOf(each, body[each.key])),
    structuresOf('xmpMM:History', 'stEvt', [body.history ?? []].flat().filter(isJsonObject)),
    structuresOf('plus:ImageSupplier', 'plus', suppliersIn(body)),
  ];
  const namespaces = Object.fromEntries(Object.entries(NAMESPACES).map(([prefix, iri]) => [`xmlns:${prefix}`, iri]));
  const description = element('rdf:Description', properties, { 'rdf:about': '', ...namespaces });
  const rdf = element('rdf:RDF', [description], { 'xmlns:rdf': PREFIXES.rdf });
  return Buffer.from(xmlDocument(element('x:xmpmeta', [rdf], { 'xmlns:x': 'adobe:ns:meta/' })));
}

function textOf(value: Json | undefined): string {
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  return isJsonObject(value) ? textOf(value.value) : typeof value === 'object' ? '' : String(value ?? '');
}

function propertyOf({ name, shape, xmp }: Element, value: Json | undefined): XmlElement | undefined {
  const property = xmp?.[0] ?? `hvault:${name}`;
  if (value === undefined || property.includes('/')) return undefined;
  const container = CONTAINERS[shape];
  if (!container) return element(property, textOf(value));
  const items = [value]
    .flat()
    .map((item) => ({ text: textOf(item), lang: isJsonObject(item) ? textOf(item.lang) || 'x-default' : undefined }));
  const [first] = items;
  if (first?.lang && first.lang !== 'x-default') items.unshift({ ...first, lang: 'x-default' });
  return element(property, [
    element(
      container,
      items.map(({ text, lang }) => element('rdf:li', text, { 'xml:lang': lang })),
    ),
  ]);
}

function suppliersIn({ imageSupplierName, imageSupplierId }: JsonObject): Partial<JsonObject>[] {
  const [names, ids] = [[imageSupplierName ?? []].flat(), [imageSupplierId ?? []].flat()];
  return Array.from({ length: Math.max(names.length, ids.length) }, (_, index) => ({
    ImageSupplierName: names[index],
    ImageSupplierID: ids[index],
  }));
}

function structuresOf(
  property: string,
  prefix: string,
  structures: readonly Partial<JsonObject>[],
): XmlElement | undefined {
  const items = structures.map((fields) => {
    const parts = Object.entries(fields).map(
      ([name, value]) => value !== undefined && element(`${prefix}:${name}`, textOf(value)),
    );
    return element('rdf:li', parts, { 'rdf:parseType': 'Resource' });
  });
  return items.length > 0 ? element(property, [element('rdf:Seq', items)]) : undefined;
}
