import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { errorCodeOf } from '#libs/errors';
import { shippedFile } from '#libs/release';
import { UnreadableFile } from '../reader.js';
import { ALLOWANCE, type Allowance, SAVE_AS_CSV } from './limits.js';
import type { Answer, Batch, Request } from './messages.js';

const WORKER = shippedFile('dist', 'libs', 'readers', 'src', 'workbook', 'worker.js');

/**
 * A workbook is parsed whole and without a pause, so that happens in a thread of its own. The thread makes a batch only
 * when it is asked for one, and has ended by the time that this generator does.
 */
export async function* batchesOf(request: Request, allowance: Allowance = ALLOWANCE): AsyncGenerator<Batch> {
  const worker = new Worker(WORKER, {
    workerData: request,
    execArgv: [],
    stdout: true,
    stderr: true,
    resourceLimits: { maxOldGenerationSizeMb: allowance.mebibytes },
  });
  // What the library prints stays out of the output. Failures arrive as events.
  worker.stdout.resume();
  worker.stderr.resume();
  const failure = new Promise<never>((_, reject) => worker.on('error', reject));
  let millisecondsLeft = allowance.seconds * 1000;

  async function ask(): Promise<Answer> {
    const askedAt = Date.now();
    const answered = once(worker, 'message', { signal: AbortSignal.timeout(Math.max(millisecondsLeft, 0)) });
    worker.postMessage('more');
    const [answer] = (await Promise.race([answered, failure])) as [Answer];
    millisecondsLeft -= Date.now() - askedAt;
    return answer;
  }

  try {
    for (let answer = await ask(); !('done' in answer); answer = await ask()) {
      if ('refusal' in answer) throw new UnreadableFile(answer.refusal);
      yield answer.batch;
    }
  } catch (error) {
    const excess = excessBehind(error, allowance);
    throw excess ? new UnreadableFile(`reading the workbook takes more than ${excess}. ${SAVE_AS_CSV}`) : error;
  } finally {
    await worker.terminate();
  }
}

function excessBehind(error: unknown, { mebibytes, seconds }: Allowance): string | undefined {
  const code = errorCodeOf(error);
  if (code === 'ERR_WORKER_OUT_OF_MEMORY') return `${mebibytes} MiB of memory`;
  return code === 'ABORT_ERR' ? `${seconds} seconds` : undefined;
}
