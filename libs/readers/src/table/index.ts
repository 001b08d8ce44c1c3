export { sampleTable } from './sample.js';
