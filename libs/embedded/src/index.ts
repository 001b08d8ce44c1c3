export { coreOfEmbedded } from './core.js';
export { type Embedded, EmbeddedReader } from './embedded-reader.js';
export { ELEMENTS, readMandatoryElements } from './profile.js';
export { sidecarOf } from './sidecar.js';
