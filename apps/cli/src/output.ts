import { Presets, SingleBar } from 'cli-progress';
import type { GlobalOptions } from './settings.js';

/** Records are anyone's text, and must not steer the terminal. */
function harmless(text: string): string {
  return text.replace(/(?!\n)[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, ' ');
}

/** A command's result: the only thing that goes to standard output. */
export function print({ json }: GlobalOptions, value: unknown, lines: readonly string[]): void {
  console.log(json ? JSON.stringify(value) : harmless(lines.join('\n')));
}

/** A result that is meant to be saved, edited and given back. */
export function printDocument(options: GlobalOptions, document: object): void {
  // Written as escapes, these cannot steer a terminal, and the document stays what it is.
  const escaped = (sign: string): string => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`;
  print(options, document, [
    JSON.stringify(document, undefined, 2).replace(/[\u007F-\u009F\u202A-\u202E\u2066-\u2069]/g, escaped),
  ]);
}

export function tell(message: string): void {
  console.error(harmless(message));
}

export const figure = (count: number): string => count.toLocaleString('en');

export const counted = (count: number, noun: string): string => `${figure(count)} ${noun}${count === 1 ? '' : 's'}`;

export const shortened = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1)}…` : text;

export function table(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) => row.map((cell) => cell.replace(/\s+/g, ' ')));
  const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  return cells.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widthOf(column)))
      .join('  ')
      .trimEnd(),
  );
}

export type ShowProgress = (label: string, done: number, total: number) => void;

/** Draws a bar on standard error while the work runs. Where that is no terminal, it prints a line now and then. */
export async function withProgress<Result>(work: (show: ShowProgress) => Promise<Result>): Promise<Result> {
  const format = '{bar} {percentage}%  {value}/{total}  {label}';
  const bar = new SingleBar(
    { format, barsize: 30, linewrap: true, noTTYOutput: true, notTTYSchedule: 5000 },
    Presets.legacy,
  );
  try {
    return await work((label, done, total) => {
      const payload = { label: harmless(label) };
      if (!bar.isActive) bar.start(total, done, payload);
      bar.setTotal(total);
      bar.update(done, payload);
    });
  } finally {
    bar.stop();
  }
}
