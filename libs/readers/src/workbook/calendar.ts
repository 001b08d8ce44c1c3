import type { WorkBook } from '@e965/xlsx';
import type { Calendar } from './cell-text.js';

/** The record of an XLS file that names who saved it, as LibreOffice and OpenOffice fill it in. */
const SAVED_BY_CALC = Buffer.from('\x5C\x00\x70\x00\x04\x00\x00Calc ', 'latin1');

export function calendarOf({ Workbook, Props }: WorkBook, content: Uint8Array | string): Calendar {
  if (Workbook?.WBProps?.date1904) return 1904;
  const isByCalc =
    /^(LibreOffice|OpenOffice|Collabora)/.test(Props?.Application ?? '') ||
    (typeof content !== 'string' &&
      Buffer.from(content.buffer, content.byteOffset, content.byteLength).includes(SAVED_BY_CALC));
  return isByCalc ? 1899 : 1900;
}
