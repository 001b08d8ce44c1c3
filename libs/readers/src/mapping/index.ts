export { faultsOfMapping } from './faults.js';
export { suggestMapping, type Suggestion } from './suggest.js';
