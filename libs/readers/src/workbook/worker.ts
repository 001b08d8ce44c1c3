import { parentPort, workerData } from 'node:worker_threads';
import { UnreadableFile } from '../reader.js';
import { SAMPLED_ROWS } from '../table/sheet.js';
import type { Answer, Request, SheetRow } from './messages.js';
import { parseWorkbook } from './parse.js';
import { rowsIn } from './sheet-rows.js';

const CELLS_IN_BATCH = 10_000;

async function* answersTo(request: Request): AsyncGenerator<Answer> {
  try {
    const isSample = request.sheet === undefined;
    for (const { name, isHidden, cells, calendar } of await parseWorkbook(request)) {
      let rows: SheetRow[] = [];
      let size = 0;
      for (const row of rowsIn(cells, calendar)) {
        rows.push(row);
        size += row.cells.length;
        if (isSample && rows.length === SAMPLED_ROWS) break;
        if (isSample || size < CELLS_IN_BATCH) continue;
        yield { batch: { sheet: name, isHidden, rows } };
        [rows, size] = [[], 0];
      }
      yield { batch: { sheet: name, isHidden, rows } };
    }
    yield { done: true };
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    yield { refusal: error.message };
  }
}

const answers = answersTo(workerData as Request);
// A rejection that is left unhandled here reaches the other thread as the worker's error.
parentPort?.on('message', () => void answers.next().then(({ value }) => parentPort?.postMessage(value)));
