import { beginsWith, gistOf } from '../content.js';
import { isZip } from '../packing/zip.js';

export interface WorkbookKind {
  /** What `--format` calls it. */
  readonly format: 'xlsx' | 'xls' | 'ods';
  readonly description: string;
  readonly container: 'zip' | 'compound file' | 'text';
}

/** Many a web application's "Excel export" is one of these under the name `.xls`. */
const MARKED_UP: readonly [RegExp, WorkbookKind['format'], string][] = [
  [/<(\w+:)?Workbook\s[^>]*urn:schemas-microsoft-com:office:spreadsheet/, 'xls', 'an Excel 2003 XML workbook'],
  [/<office:document\s[^>]*opendocument\.spreadsheet/, 'ods', 'a flat ODS workbook'],
  [/^(<\?xml[^>]*>\s*)?(<!--[^>]*>\s*)*<(!doctype html|html|head|body|meta\s|style)/i, 'xls', 'an HTML table'],
  [/^<table[\s>].*<tr[\s>]/is, 'xls', 'an HTML table'],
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
  const [, format, description = ''] = (gist.startsWith('<') && MARKED_UP.find(([sign]) => sign.test(gist))) || [];
  return format && { format, description, container: 'text' };
}
