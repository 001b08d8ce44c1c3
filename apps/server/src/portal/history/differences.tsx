import type { ComponentChildren, VNode } from 'preact';
import { type Difference, isJsonObject, type Json } from '#libs/vault';
import type { ObjectJson } from '../../objects/representations.js';
import { useVisit, type Visit } from '../frame/visit.js';
import { Badge, Empty } from '../parts/blocks.js';
import { formatTitleOf } from '../parts/names.js';
import { capitalised } from '../words/words.js';
import { type Hunk, hunksOf } from './hunks.js';

/** A value to a line, with what describes it in brackets. */
function linesOf(value: Json | undefined): string[] {
  if (value === undefined) return [];
  if (Array.isArray(value)) return value.flatMap(linesOf);
  if (!isJsonObject(value)) return [String(value)];
  const { value: text, ...details } = value;
  const linesIn = (object: object): string[] =>
    Object.entries(object as Record<string, Json>).flatMap(([name, inner]) => {
      const lines = linesOf(inner);
      return isJsonObject(inner)
        ? [`${name}:`, ...lines.map((line) => `  ${line}`)]
        : inner === ''
          ? []
          : `${name}: ${lines.join('; ')}`;
    });
  if (typeof text !== 'string') return linesIn(value);
  return [Object.keys(details).length > 0 ? `${text} (${linesIn(details).join(', ')})` : text];
}

function labelOf(visit: Visit, { annotations }: ObjectJson, { field, before, after }: Difference): string {
  const [part = '', name = '', ...rest] = field
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
  const term = (word: string): string => capitalised(visit.t.term(word));
  if (part === 'core') return term(name);
  const whole = before ?? after;
  const format = annotations.find(({ id }) => id === name)?.format ?? (isJsonObject(whole) ? whole.format : undefined);
  const own = part === 'files' ? name : typeof format === 'string' && formatTitleOf(visit, format);
  return [term(part), own, ...rest.filter((step, index) => index > 0 || step !== 'body')].filter(Boolean).join(' › ');
}

/** Of an annotation that came or went, only what it says is of interest. */
function linesAt({ field }: Difference, value: Json | undefined): string[] {
  return linesOf(/^\/annotations\/[^/]+$/.test(field) && isJsonObject(value) ? value.body : value);
}

interface DifferencesProps {
  readonly object: ObjectJson;
  readonly changes: readonly Difference[];
  readonly headings: readonly [before: ComponentChildren, after: ComponentChildren];
}

export function Differences({ object, changes, headings }: DifferencesProps): VNode {
  const visit = useVisit();
  if (changes.length === 0) return <Empty title={visit.t('There is no difference between them')} />;
  return (
    <table class="differences">
      <thead>
        <tr>
          {headings.map((heading) => (
            <th scope="col">{heading}</th>
          ))}
        </tr>
      </thead>
      {changes.map((change) => (
        <tbody>
          <tr>
            <th scope="rowgroup" colspan={2}>
              {labelOf(visit, object, change)} <Badge word={change.change} />
            </th>
          </tr>
          {hunksOf(linesAt(change, change.before), linesAt(change, change.after)).map((hunk) => (
            <Row hunk={hunk} />
          ))}
        </tbody>
      ))}
    </table>
  );
}

function Row({ hunk }: { hunk: Hunk }): VNode {
  const { t } = useVisit();
  if ('skipped' in hunk)
    return (
      <tr>
        <td colspan={2} class="skipped">
          {t.count(hunk.skipped, '{n} unchanged lines')}
        </td>
      </tr>
    );
  const { before, after, words } = hunk;
  const styleOf = (text: string, style: string): string | undefined => (text && before !== after ? style : undefined);
  return (
    <tr>
      <td class={styleOf(before, 'before')}>
        {words?.map(({ value, added, removed }) => !added && (removed ? <del>{value}</del> : value)) ??
          (before === after ? before : before && <del>{before}</del>)}
      </td>
      <td class={styleOf(after, 'after')}>
        {words?.map(({ value, added, removed }) => !removed && (added ? <ins>{value}</ins> : value)) ??
          (before === after ? after : after && <ins>{after}</ins>)}
      </td>
    </tr>
  );
}
