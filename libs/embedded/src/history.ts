import type { FileStep } from '#libs/vault';
import { hasZone, instantOf } from './elements.js';
import { ACTIONS, type HistoryStep } from './profile.js';

/** @param now stands in for a time that the file does not give */
export function stepsOfHistory(history: readonly HistoryStep[], now: string): FileStep[] {
  return history.map(({ action = 'an unnamed step', changed, parameters, softwareAgent, when = '' }) => {
    const dateTime = instantOf(when);
    const details = [
      action,
      softwareAgent && `with ${softwareAgent}`,
      parameters && `(${parameters})`,
      changed && `changing ${changed}`,
    ];
    const caveat = dateTime
      ? 'The file gives no time zone, so UTC is assumed'
      : 'The file gives no readable time, so this is when the vault read of it';
    return {
      type: ACTIONS.get(action) ?? 'mod',
      dateTime: dateTime ?? now,
      outcome: 'success',
      detail: `From the file's own history: ${details.filter(Boolean).join(' ')}`,
      outcomeDetail: dateTime && hasZone(when) ? undefined : caveat,
      told: true,
    };
  });
}
