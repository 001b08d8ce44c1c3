import { Refusal } from '#libs/vault';
import type { ImportJson } from '../imports/read-import.js';

interface Step {
  readonly timestamp: string;
  readonly status: 'DATA_RECEIVED' | 'DATA_VALIDATED' | 'DATA_STORED' | 'DATA_CONVERTED' | 'DATA_ENRICHED' | 'ERROR';
  readonly details: string;
}

export interface TaskStatus {
  readonly taskId: string;
  readonly sessionId: string;
  readonly currentStatus?: Step['status'];
  readonly statusFlow: readonly Step[];
  readonly warnings?: readonly string[];
}

/** An import in the standard's words. Its payload was checked and stored before it had an ID. */
export function taskStatusOf(run: ImportJson): TaskStatus {
  const { id, window, startedAt: timestamp, total, original, warnings } = run;
  if (!window) throw new Refusal('not-found', 'This import did not come through an import window.');
  const statusFlow: Step[] = [
    {
      timestamp: window.receivedAt,
      status: 'DATA_RECEIVED',
      details: `${original.bytes} bytes, signed with the certificate ${window.certificate}`,
    },
    { timestamp, status: 'DATA_VALIDATED', details: `It is readable. Records: ${total}` },
    { timestamp, status: 'DATA_STORED', details: `Kept under the SHA-256 ${original.sha256}` },
    ...endOf(run),
  ];
  return { taskId: id, sessionId: window.id, currentStatus: statusFlow.at(-1)?.status, statusFlow, warnings };
}

function endOf({
  finishedAt: timestamp,
  failure,
  read,
  created,
  updated,
  unchanged,
  rejected,
  source,
}: ImportJson): Step[] {
  if (!timestamp) return [];
  const details = `${created} created, ${updated} updated, ${unchanged} unchanged, ${rejected} rejected`;
  if (failure ?? (rejected && rejected === read))
    return [{ timestamp, status: 'ERROR', details: `${failure ?? 'Every record was rejected.'} ${details}` }];
  const plugins = source
    ? `Any plug-ins of the source "${source}" have been applied`
    : 'The window names no source, so no plug-in was applied';
  return [
    { timestamp, status: 'DATA_CONVERTED', details },
    { timestamp, status: 'DATA_ENRICHED', details: `${plugins}. Any matches with vocabularies follow as proposals` },
  ];
}
