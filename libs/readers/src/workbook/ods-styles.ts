import { Parser } from 'htmlparser2';

type Attributes = Readonly<Record<string, string | undefined>>;

interface Tag {
  readonly name: string;
  readonly attributes: Attributes;
  readonly start: number;
  readonly end: number;
}

interface CellStyle {
  readonly parent?: string;
  readonly format?: string;
}

export interface StyledContent {
  readonly content: string;
  /** For each sheet, in order. */
  readonly hidden: readonly boolean[];
}

const STYLE_NAME = /\stable:style-name\s*=\s*("[^"]*"|'[^']*')/;
const CELLS = new Set(['table:table-cell', 'table:covered-table-cell']);
const MOST_COLUMNS = 16_384;
const LONGEST_INHERITANCE = 20;

/**
 * The workbook library knows a number format only if the cell's own style names it, and does not see that a sheet is
 * hidden. So each cell that has its format from its row, its column or a parent style is given a style that names it.
 *
 * @param sharedStyles the part `styles.xml`, which a flat file does not have
 */
export function withStylesResolved(content: string, sharedStyles = ''): StyledContent {
  const styles = new Styles();
  for (const xml of [sharedStyles, content.slice(0, Math.max(content.indexOf('<office:body'), 0))]) {
    eachTag(xml, (tag) => styles.note(tag));
  }

  const defaults = new DefaultStyles();
  const formats = new Set<string>();
  const hidden: boolean[] = [];
  const pieces: string[] = [];
  let copied = 0;
  eachTag(content, (tag) => {
    const { name, attributes, start, end } = tag;
    const own = attributes['table:style-name'];
    if (name === 'table:table' && content[end - 2] !== '/') hidden.push(styles.hides(own));
    const inherited = defaults.pass(tag);
    if (!CELLS.has(name) || (attributes['office:value-type'] ?? 'string') === 'string') return;
    const format = styles.formatOf(own ?? inherited);
    if (format === undefined) return;
    formats.add(format);
    const rest = content.slice(start + name.length + 1, end).replace(STYLE_NAME, '');
    pieces.push(content.slice(copied, start), `<${name} table:style-name="format-${format}"${rest}`);
    copied = end;
  });
  pieces.push(content.slice(copied));

  const added = [...formats].map(
    (format) =>
      `<style:style style:name="format-${format}" style:family="table-cell" style:data-style-name="${format}"/>`,
  );
  return { content: pieces.join('').replace('<office:body', (body) => added.join('') + body), hidden };
}

function eachTag(xml: string, visit: (tag: Tag) => void): void {
  const parser: Parser = new Parser(
    {
      onopentag(name, attributes) {
        const end = parser.endIndex + 1;
        visit({ name, attributes, start: xml.lastIndexOf('<', end - 1), end });
      },
    },
    { xmlMode: true, decodeEntities: false },
  );
  parser.end(xml);
}

class Styles {
  private readonly ofCells = new Map<string | undefined, CellStyle>();
  private readonly hiding = new Set<string | undefined>();
  private current?: string;

  note({ name, attributes }: Tag): void {
    if (name === 'style:table-properties' && attributes['table:display'] === 'false') this.hiding.add(this.current);
    if (name !== 'style:style') return;
    this.current = attributes['style:name'];
    if (attributes['style:family'] !== 'table-cell') return;
    this.ofCells.set(this.current, {
      parent: attributes['style:parent-style-name'],
      format: attributes['style:data-style-name'],
    });
  }

  hides(name: string | undefined): boolean {
    return name !== undefined && this.hiding.has(name);
  }

  formatOf(name: string | undefined): string | undefined {
    let style = this.ofCells.get(name);
    for (let depth = 0; style && !style.format && depth < LONGEST_INHERITANCE; depth++) {
      style = this.ofCells.get(style.parent);
    }
    return style?.format;
  }
}

/** Follows the place of each cell in its sheet. */
class DefaultStyles {
  private ofColumns: (string | undefined)[] = [];
  private ofRow?: string;
  private column = 0;

  /** Takes every tag in order. For a cell, gives the style that its row or else its column has for it. */
  pass({ name, attributes }: Tag): string | undefined {
    const style = attributes['table:default-cell-style-name'];
    const repeats = Number(attributes['table:number-columns-repeated']) || 1;
    if (name === 'table:table') this.ofColumns = [];
    if (name === 'table:table-row') [this.ofRow, this.column] = [style, 0];
    if (name === 'table:table-column') {
      const width = Math.min(this.ofColumns.length + repeats, MOST_COLUMNS);
      while (this.ofColumns.length < width) this.ofColumns.push(style);
    }
    if (!CELLS.has(name)) return undefined;
    const inherited = this.ofRow ?? this.ofColumns[this.column];
    this.column += repeats;
    return inherited;
  }
}
