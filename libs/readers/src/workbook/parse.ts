import { type ParsingOptions, read, set_cptable, type WorkBook, type WorkSheet } from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel.full.mjs';
import { messageOf } from '#libs/errors';
import { UnreadableFile } from '../reader.js';
import type { Calendar } from './cell-text.js';
import { checkCompoundFile, checkZip, ENCRYPTED } from './container.js';
import { workbookOfHtml } from './html.js';
import type { Request } from './messages.js';

export interface ParsedSheet {
  readonly name: string;
  readonly isHidden: boolean;
  readonly cells: WorkSheet;
  readonly calendar: Calendar;
}

/** How far down a sheet its first rows are looked for. */
const SAMPLED_LINES = 1000;

// Workbooks from before Excel 97 hold their text in a code page.
set_cptable(codePages);

export async function parseWorkbook(request: Request): Promise<ParsedSheet[]> {
  const { SheetNames, Sheets, Workbook } = await parsed(request);
  const calendar = Workbook?.WBProps?.date1904 ? 1904 : 1900;
  return SheetNames.flatMap((name, index) => {
    if (request.sheet !== undefined && request.sheet !== name) return [];
    const cells = Sheets[name];
    if (!cells) throw damaged(`the sheet "${name}" cannot be read`);
    return { name, isHidden: !!Workbook?.Sheets?.[index]?.Hidden, cells, calendar };
  });
}

async function parsed({ content, kind, sheet }: Request): Promise<WorkBook> {
  const options: ParsingOptions = {
    ...(sheet === undefined ? { sheetRows: SAMPLED_LINES } : { sheets: [sheet] }),
    dense: true,
    cellNF: true,
    cellText: false,
    cellHTML: false,
    // Shows the formulas that have no result. In ODS it would make a million rows of the empty ones that end a sheet.
    sheetStubs: kind.format === 'xlsx',
    // Where a file spells its dates out, they need not go through Excel's count of days, which is awry before March 1900.
    cellDates: kind.format === 'ods' || kind.container === 'xml',
    UTC: true,
  };
  try {
    if (typeof content === 'string') {
      return kind.container === 'html' ? workbookOfHtml(content) : read(content, { ...options, type: 'string' });
    }
    const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
    if (kind.container === 'zip') await checkZip(bytes);
    else checkCompoundFile(bytes);
    return read(bytes, { ...options, type: 'buffer' });
  } catch (error) {
    if (error instanceof UnreadableFile) throw error;
    const why = messageOf(error);

    throw /password|encrypt/i.test(why) ? new UnreadableFile(ENCRYPTED) : damaged(why);
  }
}

function damaged(why: string): UnreadableFile {
  return new UnreadableFile(
    `this is no workbook, or one that is damaged or truncated (${why.slice(0, 100)}). Open it in a spreadsheet and save it again.`,
  );
}
