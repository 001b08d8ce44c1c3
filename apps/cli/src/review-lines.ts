import type { ItemJson } from '#apps/server';
import { UsageError } from './failures.js';

const NAME = /^([0-9a-f-]{36})\/([0-9a-f-]{36})(?:@(\d{1,9}))?$/i;

/** It holds the revision, so that a decision is on the version that was shown. */
const nameOf = ({ object, id, revision }: ItemJson): string => `${object.id}/${id}@${revision}`;

export function itemNamed(name: string): { object: string; id: string; revision?: number } {
  const [, object, id, revision] = NAME.exec(name) ?? [];
  if (!object || !id)
    throw new UsageError(`"${name}" names no item. Write OBJECT/ITEM@REVISION, as "hvault review list" does.`);
  return { object, id, revision: revision === undefined ? undefined : Number(revision) };
}

/** Nothing is shortened, for a curator must see all that they approve. No text can pass for a line of its own. */
export function linesOf(item: ItemJson): string[] {
  const { status, object, annotation, match, link, definition, score, reason, decision } = item;
  const quoted = (value: unknown): string => JSON.stringify(value);
  const described = ({ id, institution, localId, title }: NonNullable<ItemJson['link']>['target']): string =>
    institution ? `${institution} ${quoted(localId)} ${quoted(title)}` : `${id}, which is not public`;
  const details = {
    object: described(object),
    contribution: annotation && `${annotation.format} ${quoted(annotation.body)}`,
    'approved before': annotation?.approvedBody && quoted(annotation.approvedBody),
    match: match && `${quoted(match.field)} ${quoted(match.text)} is ${quoted(match.label)} in ${match.vocabulary}`,
    link: link && `${link.type} ${described(link.target)}`,
    score: score !== undefined && `${score.toFixed(2)} ${quoted(reason)}${definition ? ` by ${definition}` : ''}`,
    decided: decision && `${decision.time.slice(0, 16)}${decision.reason ? ` ${quoted(decision.reason)}` : ''}`,
  };
  return [
    `${nameOf(item)}  ${status}`,
    ...Object.entries(details).flatMap(([label, text]) => (text ? `  ${label}: ${text}` : [])),
    '',
  ];
}
