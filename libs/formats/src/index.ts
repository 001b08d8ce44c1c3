export * from './built-in.js';
export * from './catalogue.js';
export * from './core-input.js';
export { Draft } from './inference/draft.js';
export { Format, type Reading } from './format.js';
export { fieldNameOf, type HintedValue } from './hinted-values.js';
export type { Family, RdfHint } from './hints.js';
export { faultsOfSchema } from './schema-faults.js';
export { strictValidator } from './validation.js';
