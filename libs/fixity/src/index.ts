export { FixityChecker } from './checker.js';
export { Damage, type DamagedFile } from './damage.js';
export { FixityRounds } from './rounds.js';
