import { type ParsingOptions, read, set_cptable, type WorkBook, type WorkSheet } from '@e965/xlsx';
import * as codePages from '@e965/xlsx/dist/cpexcel.full.mjs';
import { messageOf } from '#libs/errors';
import { UnreadableFile } from '../reader.js';
import { calendarOf } from './calendar.js';
import type { Calendar } from './cell-text.js';
import { checkCompoundFile, checkZip, ENCRYPTED } from './container.js';
import { workbookOfHtml } from './html.js';
import type { Request } from './messages.js';
import { workbookOfFlatOds, workbookOfOds } from './ods.js';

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
  const book = await parsed(request);
  const { SheetNames, Sheets, Workbook } = book;
  const calendar = calendarOf(book, request.content);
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
      if (kind.format === 'ods') return workbookOfFlatOds(content, options);
      return kind.container === 'html' ? workbookOfHtml(content) : read(content, { ...options, type: 'string' });
    }
    const bytes = Buffer.from(content.buffer, content.byteOffset, content.byteLength);
    if (kind.container === 'zip') await checkZip(bytes);
    else checkCompoundFile(bytes);
    return kind.format === 'ods' ? workbookOfOds(bytes, options) : read(bytes, { ...options, type: 'buffer' });
  } catch (error) {
    if (error instanceof UnreadableFile) throw error;
    // The library runs off the end of its data with errors that say nothing about the file.
    if (error instanceof TypeError || error instanceof RangeError)
      throw damaged('it is cut short, or a part of it is missing');
    const why = messageOf(error);
    throw /password|encrypt/i.test(why) ? new UnreadableFile(ENCRYPTED) : damaged(why);
  }
}

function damaged(why: string): UnreadableFile {
  return new UnreadableFile(
    `this is no workbook, or one that is damaged or truncated (${why.slice(0, 100)}). Open it in a spreadsheet and save it again.`,
  );
}
