export { type Life, lifeOf, type Years } from './life.js';
export { directFormOf, readName, undatedFormOf } from './reading.js';
export { CONFIDENT, type Finding } from './ranking.js';
export { type Query, type Term, TermIndex, type TermName } from './term-index.js';
