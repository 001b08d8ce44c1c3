import { createHash } from 'node:crypto';
import type { PreservationAct } from '#libs/vault';
import type { Agents } from './agents.js';
import type { PremisEvent } from './entities.js';
import { instantOf, outcomeOf, typeOf } from './terms.js';

export interface Occurrence {
  readonly event: PremisEvent;
  /** The names of the files that it concerns. */
  readonly files: readonly string[];
}

const LONGEST_DETAIL = 20_000;
const MOST_FILES_NAMED = 20;

/** The acts of one object, in the order of its file. An event that is repeated for several files is one act. */
export function actsOf(
  occurrences: readonly Occurrence[],
  agents: Agents,
): { acts: PreservationAct[]; warning?: string } {
  const acts: PreservationAct[] = [];
  const undated: PremisEvent[] = [];
  const taken = new Set<string>();
  for (const [digest, { event, files }] of merged(occurrences)) {
    const dateTime = instantOf(event.time);
    if (!dateTime) {
      undated.push(event);
      continue;
    }
    // The vault knows an act by its identifier and time, so different events must not share both.
    const { id = `sha256:${digest}` } = event;
    const identifier = taken.has(`${dateTime} ${id}`) ? `${id}~${digest.slice(0, 8)}` : id;
    taken.add(`${dateTime} ${id}`);
    acts.push({ ...actOf(event, [...files], agents), dateTime, identifier });
  }
  return { acts, warning: warningOf(undated) };
}

function merged(occurrences: readonly Occurrence[]): Map<string, { event: PremisEvent; files: Set<string> }> {
  const events = new Map<string, { event: PremisEvent; files: Set<string> }>();
  for (const { event, files } of occurrences) {
    const { id, type, time, details, outcomes, outcomeNotes } = event;
    const content = JSON.stringify([id ?? files, type, time, details, outcomes, outcomeNotes]);
    const digest = createHash('sha256').update(content).digest('hex').slice(0, 32);
    const known = events.get(digest) ?? { event, files: new Set() };
    for (const file of files) known.files.add(file);
    events.set(digest, known);
  }
  return events;
}

function actOf(event: PremisEvent, files: readonly string[], agents: Agents): Omit<PreservationAct, 'dateTime'> {
  const { code, isListed } = typeOf(event.type, event.typeIri);
  const outcome = outcomeOf(event.outcomes);
  const more = files.length > MOST_FILES_NAMED ? [`${files.length - MOST_FILES_NAMED} more`] : [];
  const detail = textOf([
    ...labelled('Event type', isListed ? [] : [agents.withoutPersons(event.type)]),
    ...labelled('File', [...files.slice(0, MOST_FILES_NAMED), ...more]),
    ...labelled('Software', agents.softwareOf(event)),
    ...event.details.map((text) => agents.withoutPersons(text)),
  ]);
  const words = event.outcomes.filter((word) => word.toLowerCase() !== outcome);
  const outcomeDetail = textOf([...words, ...event.outcomeNotes].map((text) => agents.withoutPersons(text)));
  return {
    type: code,
    writtenAs: event.time,
    outcome,
    ...(detail && { detail }),
    ...(outcomeDetail && { outcomeDetail }),
  };
}

function labelled(label: string, values: readonly string[]): string[] {
  const text = [...new Set(values)].join(', ');
  return text ? [`${label}: ${text}`] : [];
}

function textOf(lines: readonly string[]): string {
  const text = lines.join('\n');
  if (text.length <= LONGEST_DETAIL) return text;
  return `${text.slice(0, LONGEST_DETAIL - 1).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

function warningOf([first, ...others]: readonly PremisEvent[]): string | undefined {
  if (!first) return undefined;
  const fault = first.time ? `the time "${first.time.slice(0, 60)}", which is no ISO 8601 day or time` : 'no time';
  const more = others.length > 0 ? ` The same goes for ${others.length} more.` : '';
  return `the event on line ${first.line} has ${fault}, so it is left out of the history.${more}`;
}
