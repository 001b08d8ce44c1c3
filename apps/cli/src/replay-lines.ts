import type { ProjectionStatus, ReplayProgress } from '#libs/projector';
import { counted, figure } from './output.js';

export function paceOf({ phase, rate, secondsLeft, paused }: ReplayProgress): string {
  if (paused) return `${phase}, paused`;
  if (!secondsLeft) return phase;
  const left = secondsLeft < 120 ? `${secondsLeft} s` : `${figure(Math.round(secondsLeft / 60))} min`;
  return `${phase}, ${figure(rate)}/s, ${left} left`;
}

/** How the last replay ended. */
export function reportLines({ name, lastReplay, staleFormats }: ProjectionStatus): string[] {
  if (!lastReplay) return [];
  const { outcome, format, rendered, seconds, released, held, unseen, parked = 0, differences } = lastReplay;
  if (differences) {
    const stale = staleFormats.length > 0 ? ` It awaits a replay for ${staleFormats.join(', ')}.` : '';
    return [
      `${name}: the live view ${differences.length > 0 ? 'differs from' : 'equals'} a fresh replay.${stale}`,
      ...differences.flatMap(({ table, missing, unexpected, samples }) => [
        `  ${table}: ${counted(missing, 'row')} missing, ${figure(unexpected)} unexpected`,
        ...samples.map((id) => `    ${id}`),
      ]),
    ];
  }
  if (outcome !== 'replayed') return [`${name}: ${outcome}. The old generation goes on serving.`];
  if (released === undefined && format) return [`${name}: does not depend on formats.`];

  const work = `${counted(rendered, released === undefined ? 'event' : 'object')} rendered in ${seconds.toFixed(1)} s`;
  const annotations =
    released === undefined ? [] : [`${counted(released, 'annotation')} released`, `${figure(held ?? 0)} still held`];
  const caveat = unseen
    ? [`  It had yet to see ${counted(unseen, 'annotation')}, so these counts may be too low.`]
    : [];
  return [`${name}: ${[work, ...annotations, `${figure(parked)} parked`].join(', ')}.`, ...caveat];
}
