import { hostname } from 'node:os';
import type { ProjectionStatus } from '#libs/projector';
import { withServer } from '../connection.js';
import { figure, print, table } from '../output.js';
import { paceOf } from '../replay-lines.js';
import { type GlobalOptions, readSettings } from '../settings.js';
import { statusesOf } from '../waiting.js';

export async function status(options: GlobalOptions): Promise<void> {
  const statuses = await withServer(options, 'read', statusesOf);
  // On an outside database, API processes may be waiting for the views that this command has led for a moment.
  const isStopgap = ({ leader }: ProjectionStatus): boolean =>
    !!readSettings(options).databaseUrl && leader === `${hostname()}:${process.pid}`;
  const items = statuses.map((each) => (isStopgap(each) ? { ...each, hasLeader: false, leader: undefined } : each));
  print(options, { items }, statusTable(items));
  if (statuses.some(({ state, parked, hasLeader }) => state === 'failed' || parked > 0 || !hasLeader))
    process.exitCode = 1;
}

export function statusTable(statuses: readonly ProjectionStatus[]): string[] {
  const rows = statuses.map((status) => [status.name, status.state, figure(status.lag), remarksOn(status).join('; ')]);
  return table([['PROJECTION', 'STATE', 'LAG', ''], ...rows]);
}

function remarksOn({
  state,
  replay,
  staleFormats,
  error,
  hasLeader,
  parked,
  parkedObjects: [firstParked] = [],
}: ProjectionStatus): string[] {
  const progress =
    replay?.position && `, ${figure(replay.done)} of ${figure(replay.total)}, position ${replay.position}`;
  const replays = staleFormats.map((format) => `awaits "hvault replay --format ${format}"`);
  return [
    replay
      ? paceOf(replay) + (progress ?? '')
      : state === 'stale' && replays.length === 0
        ? 'awaits "hvault replay"'
        : replays,
    hasLeader ? [] : 'no projector is running',
    error ?? [],
    parked > 0
      ? `${figure(parked)} parked${firstParked ? `, such as ${firstParked.object}: ${firstParked.error}` : ''}`
      : [],
  ].flat();
}
