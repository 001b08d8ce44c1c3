import type { About } from '../core-builder.js';
import { select } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';

export interface UnitDate extends About {
  readonly text: string;
}

/** What programs write for a date that is not known. */
const NO_BOUND = /^(0+|9999)(-|$)/;

/** Of those that are written alike, one with bounds is preferred. */
export function datesOf(unit: XmlNode): UnitDate[] {
  const written = [...unit.all('did/unitdate'), ...unit.all('did/unittitle/**/unitdate')].map(writtenDate);
  const structured = unit.all('did/unitdatestructured/**/datesingle|daterange').map(structuredDate);
  const dates = new Map<string, UnitDate>();
  for (const date of [...written, ...structured]) {
    if (date.text && !dates.get(date.text)?.earliest) dates.set(date.text, date);
  }
  return [...dates.values()];
}

function writtenDate(node: XmlNode): UnitDate {
  const [first, last = first] = node.attribute('normal')?.split('/') ?? [];
  const [earliest, latest] = [boundOf(first), boundOf(last)];
  return { text: node.text || spanOf(earliest, latest), earliest, latest, qualifier: qualifierOf(node) };
}

function structuredDate(node: XmlNode): UnitDate {
  const [from, to] = node.name === 'datesingle' ? [node, node] : [node.first('fromdate'), node.first('todate')];
  const earliest = boundOf(from && select(from, ['@standarddate', '@notbefore']));
  const latest = boundOf(to && select(to, ['@standarddate', '@notafter']));
  const qualifier = qualifierOf(node.closest(({ name }) => name === 'unitdatestructured') ?? node);
  return { text: spanOf(from?.text || earliest, to?.text || latest), earliest, latest, qualifier };
}

function spanOf(first = '', last = ''): string {
  if (first === last) return first;
  return /^\d*$/.test(first + last) ? `${first}-${last}` : `${first} - ${last}`.trim();
}

function boundOf(written = ''): string | undefined {
  const bound = written.trim().replace(/^(\d{4})(\d\d)(\d\d)$/, '$1-$2-$3');
  return bound === '' || NO_BOUND.test(bound) ? undefined : bound.replace(/(-00)+$/, '');
}

const qualifierOf = (node: XmlNode): string | undefined =>
  select(node, ['@unitdatetype', '@type']) === 'bulk' ? 'bulk' : undefined;
