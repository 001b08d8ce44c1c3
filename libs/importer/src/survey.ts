import { setImmediate } from 'node:timers/promises';
import { type DeliveredFile, type Entry, UnreadableFile } from '#libs/readers';
import { type ImportPlan, Refusal } from '#libs/vault';
import { formatKeptIn, type Order, schemeNameOf } from './order.js';
import { sentenceOf } from './report.js';

const MOST_CHOICES = 20;

export type Survey = Pick<
  ImportPlan,
  'total' | 'deletions' | 'options' | 'choices' | 'formats' | 'entities' | 'ofFiles'
>;

export interface Findings {
  readonly surveyed: Survey;
  /** What the file says of the vocabulary that it is. */
  readonly vocabulary: Entry['vocabulary'];
}

/** Reads a file through, and refuses it unless it is readable. */
export async function survey(file: DeliveredFile, order: Order, stopping: AbortSignal): Promise<Findings> {
  const [choices, formats] = [new Map<string, string>(), new Set<string>()];
  const counts = { records: 0, entities: 0, rejections: 0, deletions: 0 };
  let vocabulary: Entry['vocabulary'];
  let firstInArchive: Entry | undefined;
  try {
    for await (const entry of file.entries()) {
      if (stopping.aborted) throw new Refusal('unavailable', 'The server is stopping.');
      const { record, entity, rejection, deleted, choice } = entry;
      if (record) formats.add(formatKeptIn(record, order));
      if (entity) counts.entities++;
      vocabulary ??= entry.vocabulary;
      if ((record ?? entity) && ++counts.records % 500 === 0) await setImmediate();
      if (rejection) counts.rejections++;
      if (deleted) counts.deletions++;
      if (choice && !choices.has(choice) && choices.size < MOST_CHOICES)
        choices.set(choice, sentenceOf(order.fileName, { file: entry.file, message: choice }));
      if (entry.file && !firstInArchive?.rejection && (rejection ?? entry.warning)) firstInArchive = entry;
    }
  } catch (error) {
    if (!(error instanceof UnreadableFile)) throw error;
    throw new Refusal(error.code, sentenceOf(order.fileName, error));
  }

  const isUselessArchive = !file.understood && !order.harvest && counts.records + counts.deletions === 0;
  if (isUselessArchive) {
    const why =
      firstInArchive &&
      sentenceOf('', { ...firstInArchive, message: firstInArchive.rejection ?? firstInArchive.warning ?? '' });
    throw new Refusal('unreadable-file', `${order.fileName}: no file in it holds a record. ${why ?? ''}`.trim());
  }
  const { as = formats.size === 1 ? [...formats][0] : undefined, dataset, scheme, supersede } = order.asked;
  if (scheme && !order.harvest && counts.entities === 0 && counts.records > 0) {
    const advice = 'Import it for an institution, and name no scheme. If it is a vocabulary, add --format skos.';
    throw new Refusal('unreadable-file', `${order.fileName}: it describes objects, and no entities. ${advice}`);
  }
  const isWholeSkos = !!(scheme && vocabulary && !order.harvest && supersede === undefined);
  const supersedes = supersede ? 'all' : isWholeSkos ? 'skos' : undefined;
  const surveyed: Survey = {
    total: counts.records + counts.rejections,
    deletions: counts.deletions || undefined,
    options: { ...(file.understood ?? order.asked), as, dataset },
    choices: [...choices.values()],
    formats: [...formats],
    entities: counts.entities > 0 ? { scheme: schemeNameOf(order), supersedes } : undefined,
  };
  return { surveyed, vocabulary };
}
