import { beginsWith, gistOf } from '../content.js';
import { isZip } from '../packing/zip.js';

export interface WorkbookKind {
  /** What `--format` calls it. */
  readonly format: 'xlsx' | 'xls' | 'ods';
  readonly description: string;
  readonly container: 'zip' | 'compound file' | 'xml' | 'html';
}

/** Many a web application's "Excel export" is one of these under the name `.xls`. */
const MARKED_UP: readonly (WorkbookKind & { readonly sign: RegExp })[] = [
  {
    format: 'xls',
    description: 'an Excel 2003 XML workbook',
    container: 'xml',
    sign: /<(\w+:)?Workbook\s[^>]*urn:schemas-microsoft-com:office:spreadsheet/,
  },
  {
    format: 'ods',
    description: 'a flat ODS workbook',
    container: 'xml',
    sign: /<office:document\s[^>]*opendocument\.spreadsheet/,
  },
  {
    format: 'xls',
    description: 'an HTML table',
    container: 'html',
    sign: /^(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype html|html[\s>])|^<(table|meta|style|head|body|div)[\s>].*<t[dh][\s>]/is,
  },
];

/** A zip archive that holds no workbook has been unpacked before any reader is asked. */
export function kindOfWorkbook(head: Buffer): WorkbookKind | undefined {
  if (isZip(head)) {
    return /opendocument|META-INF\/|Configurations2\//.test(head.toString('latin1'))
      ? { format: 'ods', description: 'an ODS workbook', container: 'zip' }
      : { format: 'xlsx', description: 'an XLSX workbook', container: 'zip' };
  }
  if (beginsWith(head, '\xD0\xCF\x11\xE0')) {
    return { format: 'xls', description: 'an XLS workbook', container: 'compound file' };
  }
  const gist = gistOf(head);
  return gist.startsWith('<') ? MARKED_UP.find(({ sign }) => sign.test(gist)) : undefined;
}
