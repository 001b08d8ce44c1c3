export { DeliveredFile } from './delivered-file.js';
export * from './mapping/index.js';
export * from './reader.js';
export { FORMAT_NAMES } from './readers.js';
export { SKOS_RULES } from './skos/wording.js';
export { mended } from './vetting.js';
export { scanXml } from './xml/document.js';
export type { XmlNode } from './xml/node.js';
