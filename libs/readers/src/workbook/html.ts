import { type Range, utils, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { Parser } from 'htmlparser2';
import { UnreadableFile } from '../reader.js';

const CELLS = new Set(['td', 'th']);
const BREAKS = new Set(['br', 'p', 'div', 'li']);
const UNSEEN = new Set(['script', 'style']);
/** As in a browser. */
const LONGEST_SPAN = 1000;

/** Each table is a sheet, and each cell is text. The workbook library's own parser loses entities and spaces. */
export function workbookOfHtml(page: string): WorkBook {
  const tables: HtmlTable[] = [];
  const open: HtmlTable[] = [];
  let isUnseen = false;
  const parser = new Parser({
    onopentag(name, attributes) {
      isUnseen = UNSEEN.has(name);
      if (name === 'table') {
        const table = new HtmlTable();
        tables.push(table);
        open.push(table);
      }
      if (name === 'tr') open.at(-1)?.openRow();
      if (CELLS.has(name)) open.at(-1)?.openCell(spanOf(attributes.colspan), spanOf(attributes.rowspan));
      if (BREAKS.has(name)) open.at(-1)?.write('\n');
    },
    ontext(text) {
      if (!isUnseen) open.at(-1)?.write(text.replace(/[ \t\n]+/g, ' '));
    },
    onclosetag(name, isImplied) {
      isUnseen = false;
      if (CELLS.has(name)) open.at(-1)?.closeCell();
      if (name === 'table' && !isImplied) open.pop();
    },
  });
  parser.end(page);
  if (tables.length === 0) throw new UnreadableFile('this is a web page without a table.');
  if (open.length > 0) throw new UnreadableFile('its HTML table is never closed, so the file seems to be truncated.');

  const sheets = tables.map((table, index) => [`Table ${index + 1}`, table.sheet()] as const);
  return { SheetNames: sheets.map(([name]) => name), Sheets: Object.fromEntries(sheets) };
}

const spanOf = (attribute = ''): number => Math.min(Math.max(Number.parseInt(attribute) || 1, 1), LONGEST_SPAN);

class HtmlTable {
  private readonly rows: string[][] = [];
  private readonly merges: Range[] = [];
  private row = -1;
  private column = 0;
  private text?: string;

  openRow(): void {
    this.row++;
    this.column = 0;
  }

  openCell(columns: number, rows: number): void {
    while (this.rows[this.row]?.[this.column] !== undefined) this.column++;
    const start = { r: this.row, c: this.column };
    for (let r = start.r; r < start.r + rows; r++) {
      for (let c = start.c; c < start.c + columns; c++) (this.rows[r] ??= [])[c] = '';
    }
    if (rows > 1) this.merges.push({ s: start, e: { r: start.r + rows - 1, c: start.c + columns - 1 } });
    this.text = '';
  }

  write(text: string): void {
    if (this.text !== undefined) this.text += text;
  }

  closeCell(): void {
    const cells = this.rows[this.row];
    if (cells && this.text)
      cells[this.column] = this.text
        .replace(/ +/g, ' ')
        .replace(/ ?\n ?/g, '\n')
        .trim();
    this.text = undefined;
  }

  sheet(): WorkSheet {
    return Object.assign(utils.aoa_to_sheet(this.rows, { dense: true }), { '!merges': this.merges });
  }
}
