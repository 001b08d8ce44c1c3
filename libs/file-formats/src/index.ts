export { compareFormats } from './compare.js';
export { formatOf, identify, withPdfa } from './identify.js';
export * from './media-types.js';
