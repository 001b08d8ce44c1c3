/** What databases and spreadsheets write for no value. `N/A`, `none` and `-` are a person's words, and stay. */
const MISSING = new Set([
  'NULL',
  'null',
  '(null)',
  '(NULL)',
  '<null>',
  '[NULL]',
  '\\N',
  'NaN',
  '#N/A',
  '#N/D',
  '#N/D!',
  '#NV',
]);

/** What a spreadsheet shows for a formula that failed, in English, Polish and German. */
const ERRORS = new Set([
  '#REF!',
  '#VALUE!',
  '#DIV/0!',
  '#NAME?',
  '#NUM!',
  '#NULL!',
  '#SPILL!',
  '#CALC!',
  '#ERROR!',
  '#ADR!',
  '#ARG!',
  '#DZIEL/0!',
  '#NAZWA?',
  '#LICZBA!',
  '#BEZUG!',
  '#WERT!',
  '#ZAHL!',
]);

const LONGEST = 12;

export const marksMissingValue = (cell: string): boolean => cell.length <= LONGEST && MISSING.has(cell.trim());

export const marksError = (cell: string): boolean => cell.startsWith('#') && ERRORS.has(cell.trim());

export const hasValue = (cell: string): boolean => cell.trim() !== '' && !marksMissingValue(cell) && !marksError(cell);
