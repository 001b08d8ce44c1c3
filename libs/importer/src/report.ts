import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import type { Incoming } from '#libs/originals';
import type { Place } from '#libs/readers';

/** One line of an import's report. */
export interface Note extends Place {
  readonly localId?: string;
  readonly kind: 'rejected' | 'spared' | 'warning';
  readonly message: string;
}

export type Remark = Pick<Note, 'kind' | 'message'>;

export const warningOf = (message: string): Remark => ({ kind: 'warning', message });

export function sparedAfter(changes: readonly string[], localId: string): Note {
  const message = `"${localId}" stays as it is, for others have since changed ${changes.join(', and ')}.`;
  return { localId, kind: 'spared', message };
}

export function placeOf({ file, line, recordNumber }: Place): string {
  return [file, line && `line ${line}`, recordNumber && `record ${recordNumber}`].filter(Boolean).join(', ');
}

export function sentenceOf(fileName: string, note: Place & Pick<Note, 'message'>): string {
  return `${[fileName, placeOf(note)].filter(Boolean).join(', ')}: ${note.message}`;
}

/** Each line names its run, so that no two runs share a report, and redacting one leaves the others. */
export async function addToReport(
  report: Incoming,
  importRun: string | undefined,
  notes: readonly Note[],
): Promise<void> {
  const lines = notes.map((note) => `${JSON.stringify({ ...note, importRun })}\n`);
  if (lines.length > 0) await report.write(Buffer.from(lines.join('')));
}

const MOST_SHOWN_OF_A_KIND = 100;

/** The first notes of each kind as sentences, so that no flood of warnings can hide a rejection. */
export async function summaryOf(report: Readable, fileName: string): Promise<string[]> {
  const counts = { rejected: 0, spared: 0, warning: 0 };
  const shown: string[] = [];
  for await (const text of createInterface({ input: report })) {
    const note = JSON.parse(text) as Note;
    if (++counts[note.kind] <= MOST_SHOWN_OF_A_KIND) shown.push(sentenceOf(fileName, note));
  }
  const more = counts.rejected + counts.spared + counts.warning - shown.length;
  return more > 0 ? [...shown, `${fileName}: the import's report has ${more} more.`] : shown;
}
