import type { SheetRow, Span } from './messages.js';

/** A cell that is merged downwards is stored only in its first row, and is meant for each. */
export class MergedCells {
  private open: readonly (Span & { readonly text: string })[] = [];

  /** Takes the rows in order. */
  filled({ line, cells, spans = [] }: SheetRow): readonly string[] {
    const above = this.open.filter(({ lastLine }) => lastLine >= line);
    this.open = [...above, ...spans.map((span) => ({ ...span, text: cells[span.column] ?? '' }))];
    if (above.length === 0) return cells;
    const filled = [...cells];
    for (const { column, text } of above) filled[column] ||= text;
    return Array.from(filled, (text) => text ?? '');
  }
}
