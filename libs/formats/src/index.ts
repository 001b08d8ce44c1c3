export * from './built-in.js';
export * from './catalogue.js';
export * from './core-input.js';
export type { Format, Reading } from './format.js';
export type { HintedValue } from './hinted-values.js';
export type { Family, RdfHint } from './hints.js';
export { faultsOfSchema } from './schema-faults.js';
export { strictValidator } from './validation.js';
