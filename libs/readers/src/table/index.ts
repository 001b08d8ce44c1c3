export { fieldNamedBy, fieldsAmong, idColumnAmong, idColumnsAmong, languageNamedBy } from './column-names.js';
export { sampleTable, type TableSample } from './sample.js';
