/** The lines of a row that runs over several, each as its cells, if every one of them has as many as the whole row. */
export function rowsJoinedIn(cells: readonly string[], separator: string): string[][] | undefined {
  if (cells.length < 2 || !cells.some((cell) => cell.includes('\n'))) return undefined;
  const rows = cells
    .map((cell) => (cell.includes('\n') ? cell : cell.replaceAll(separator, ' ')))
    .join(separator)
    .split('\n')
    .filter((line) => line.trim() !== '')
    .map((line) => line.split(separator));
  return rows.length > 1 && rows.every(({ length }) => length === cells.length) ? rows : undefined;
}

const shapeOf = (cell = ''): string => cell.replace(/\p{L}+/gu, 'a').replace(/\d+/g, '0');

/** Whether a column holds numbers of one shape in all of the lines, such as `A/9` and `A/10`. Prose hardly does. */
export function plainlyJoinsRows(cells: readonly string[], separator: string): boolean {
  const rows = rowsJoinedIn(cells, separator) ?? [];
  const shapes = rows[0]?.map((cell) => shapeOf(cell)) ?? [];
  return shapes.some((shape, column) => shape.includes('0') && rows.every((row) => shapeOf(row[column]) === shape));
}
