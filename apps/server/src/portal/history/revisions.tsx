import type { VNode } from 'preact';
import { useWords } from '../frame/visit.js';
import { Field, type Option } from '../parts/form.js';

/** The state after a write that changed the object. */
export interface Revision {
  readonly revision: number;
  readonly time: string;
  readonly agent: string;
}

interface CompareFormProps {
  readonly id: string;
  readonly revisions: readonly Revision[];
  readonly from?: number;
  readonly to?: number;
  readonly class: string;
}

const MOST_OFFERED = 500;

export function CompareForm({
  id,
  revisions,
  from = revisions.at(-2)?.revision ?? 0,
  to = revisions.at(-1)?.revision,
  class: style,
}: CompareFormProps): VNode {
  const t = useWords();
  const offered = revisions.filter(
    ({ revision }, index) =>
      index === 0 || index >= revisions.length - MOST_OFFERED || revision === from || revision === to,
  );
  const options = offered
    .toReversed()
    .map(({ revision, time }): Option => [String(revision), `${revision} · ${t.time(time)}`]);
  if (revisions[0]?.revision !== 0) options.push(['0', `0 · ${t('before it was described')}`]);
  return (
    <form action={`/objects/${id}/compare`} class={style}>
      <Field name="from" label={t('From revision')} options={options} value={from} class="wide" />
      <Field name="to" label={t('To revision')} options={options} value={to} class="wide" />
      <button>{t('Compare')}</button>
    </form>
  );
}
