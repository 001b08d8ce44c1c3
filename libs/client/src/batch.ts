import { randomUUID } from 'node:crypto';
import { backOff, type Retries } from './retries.js';
import type { AnnotationReceipt, BatchAnnotation, Problem } from './types.js';

export interface BatchOptions {
  /**
   * Names the whole run. Running it again with the same annotations in the same order then writes only what is missing.
   * Without it, only the client's own retries are covered.
   */
  readonly idempotencyKey?: string;
}

type Outcome = { receipt: AnnotationReceipt; problem?: undefined } | { receipt?: undefined; problem: Problem };

/** `index` counts the annotations from 0. */
export type BatchResult = { index: number; annotation: BatchAnnotation } & Outcome;

/** Sends NDJSON, and gives the answer. */
export type SendLines = (lines: string) => Promise<string>;

interface Line {
  readonly index: number;
  readonly annotation: BatchAnnotation;
  readonly json: string;
}

const REQUEST = { lines: 1000, characters: 4 * 2 ** 20 };

export async function* postInBatches(
  annotations: Iterable<BatchAnnotation> | AsyncIterable<BatchAnnotation>,
  { idempotencyKey = randomUUID() }: BatchOptions,
  send: SendLines,
  retries: Retries,
): AsyncGenerator<BatchResult> {
  let [lines, characters, index]: [Line[], number, number] = [[], 0, 0];
  for await (const annotation of annotations) {
    const json = JSON.stringify({
      ...annotation,
      idempotencyKey: annotation.idempotencyKey ?? `${idempotencyKey} ${index}`,
    });
    if (lines.length === REQUEST.lines || characters + json.length > REQUEST.characters) {
      yield* post(lines, send, retries);
      [lines, characters] = [[], 0];
    }
    lines.push({ index: index++, annotation, json });
    characters += json.length;
  }
  yield* post(lines, send, retries);
}

/** If sending some lines again fails, what is known of all is given before that is thrown. */
async function* post(lines: readonly Line[], send: SendLines, retries: Retries): AsyncGenerator<BatchResult> {
  const results = new Map<Line, BatchResult>();
  const settling = settle(lines, results, send, retries);
  await Promise.allSettled([settling]);
  yield* results.values();
  await settling;
}

async function settle(
  all: readonly Line[],
  results: Map<Line, BatchResult>,
  send: SendLines,
  { most, signal }: Retries,
): Promise<void> {
  for (let [open, attempt] = [all, 0]; open.length > 0; attempt++) {
    const answers = (await send(open.map(({ json }) => `${json}\n`).join(''))).trim().split('\n');
    for (const [place, line] of open.entries())
      results.set(line, { index: line.index, annotation: line.annotation, ...outcomeOf(answers[place]) });
    open = attempt < most ? open.filter((line) => isWorthRepeating(line, results)) : [];
    if (open.length > 0) await backOff(attempt, signal);
  }
}

function outcomeOf(answer: string | undefined): Outcome {
  if (!answer) throw new Error('The vault answered fewer lines than it was sent.');
  const { problem, id, revision, position, changed, object, status } = JSON.parse(answer) as AnnotationReceipt & {
    problem?: Problem;
  };
  return problem ? { problem } : { receipt: { id, revision, position, changed, object, status } };
}

/** Not if a later annotation with its key has been written, which it could overwrite. */
function isWorthRepeating(line: Line, results: ReadonlyMap<Line, BatchResult>): boolean {
  if (![429, 503].includes(results.get(line)?.problem?.status ?? 0)) return false;
  const { key, format } = line.annotation;
  const isSuccessor = ({ index, annotation, receipt }: BatchResult): boolean =>
    !!receipt &&
    index > line.index &&
    annotation.key === key &&
    annotation.format === format &&
    mayShareObject(annotation, line.annotation);
  return key === undefined || ![...results.values()].some(isSuccessor);
}

function mayShareObject(a: BatchAnnotation, b: BatchAnnotation): boolean {
  if ('object' in a && 'object' in b) return a.object.toLowerCase() === b.object.toLowerCase();
  return 'object' in a || 'object' in b || a.localId.normalize().trim() === b.localId.normalize().trim();
}
