export { DeliveredFiles } from './delivered-files.js';
export { Erasures } from './erasures.js';
export type { Finding } from './findings.js';
export { faultOf, Holdings, type Inspect, inspectorOf, MISSING, unreadable } from './holdings.js';
export { checkIntegrity } from './integrity.js';
export { faultsOfSeal, parseSeal, type Seal, SEAL_VERSION, Sealer, sealOf, vaultIdIn } from './seal.js';
export * from './verifier.js';
export * from './verify.js';
