export { DeliveredFile } from './delivered-file.js';
export * from './mapping/index.js';
export * from './reader.js';
export { FORMAT_NAMES } from './readers.js';
export { mended } from './vetting.js';
export { scanXml } from './xml/document.js';
export type { XmlNode } from './xml/node.js';
