import { keyOf, keysIn } from './column-names.js';

const YES = 'yes, y, true, 1, x, tak, t, prawda';
const NO = 'no, n, false, 0, nie, fałsz';
const WITHHELD = `
  draft, private, unpublished, not published, not public, non-public, not for publication, do not publish, hidden,
  internal, internal only, staff only, restricted, confidential, suppressed, embargo, embargoed, szkic, roboczy, robocza,
  robocze, wersja robocza, prywatny, prywatna, prywatne, niepubliczny, niepubliczna, niepubliczne, nieopublikowany,
  nieopublikowana, nieopublikowane, nie publikować, nie do publikacji, ukryty, ukryta, ukryte, poufny, poufna, poufne,
  wewnętrzny, wewnętrzna, wewnętrzne, zastrzeżony, zastrzeżona, zastrzeżone`;

/** Names of columns, and the values by which they keep a row from the public. */
const MARKS = [
  {
    columns: `public, is public, publish, published, is published, publish to web, publish online, web publish, public access,
      publication status, visible, is visible, visibility, publiczny, publiczna, publiczne, publikuj, publikować,
      publikacja, do publikacji, opublikowany, opublikowana, opublikowane, status publikacji, widoczny, widoczna,
      widoczne, widoczność`,
    values: `${NO}, ${WITHHELD}`,
  },
  {
    columns: 'status, record status, access, access level, access status, status rekordu, dostęp, dostępność',
    values: WITHHELD,
  },
  { columns: `${WITHHELD}, is private, is hidden, is draft, suppress`, values: `${YES}, ${WITHHELD}` },
].map(({ columns, values }) => ({ columns: keysIn(columns), values: new Set(keysIn(values)) }));

/** Finds the first row that its source did not mean to be published. */
export class PublicationMarks {
  private watched: readonly { name: string; index: number; values: ReadonlySet<string> }[];

  constructor(names: readonly string[]) {
    this.watched = names.flatMap((name, index) =>
      MARKS.filter(({ columns }) => columns.includes(keyOf(name))).map(({ values }) => ({ name, index, values })),
    );
  }

  /** At most one for the whole table. */
  warningsOf(cells: readonly string[]): string[] {
    const mark = this.watched.find(({ index, values }) => values.has(keyOf(cells[index] ?? '')));
    if (!mark) return [];
    this.watched = [];
    return [
      `the column "${mark.name}" holds "${cells[mark.index]?.trim()}", which seems to mark this row as not for publication. All rows are imported and public, whatever that column says. To keep such rows back, undo this import and remove them from the file.`,
    ];
  }
}
