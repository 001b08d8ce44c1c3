// The pieces that pages are laid out with.
import type { ComponentChildren, VNode } from 'preact';
import { useVisit, useWords } from '../frame/visit.js';

type Children = { readonly children?: ComponentChildren };

export function Section({
  title,
  id,
  aside,
  children,
}: { title: string; id?: string; aside?: ComponentChildren } & Children): VNode {
  return (
    <section class="section" id={id}>
      <header>
        <h2>{title}</h2>
        {aside}
      </header>
      {children}
    </section>
  );
}

export function Empty({ title, children }: { title: string } & Children): VNode {
  return (
    <div class="empty">
      <p>
        <strong>{title}</strong>
      </p>
      {children && <p>{children}</p>}
    </div>
  );
}

const TONES: Readonly<Record<string, readonly string[]>> = {
  good: ['live', 'active', 'accepted', 'finished', 'success', 'open', 'added', 'created'],
  wary: [
    'stale',
    'paused',
    'pending',
    'held',
    'warning',
    'restricted',
    'private',
    'changed',
    'updated',
    'spared',
    'deprecated',
  ],
  bad: ['failed', 'fail', 'rejected', 'withdrawn', 'revoked', 'removed', 'damaged'],
  busy: ['replaying', 'running', 'scheduled'],
};

export function Badge({ word }: { word: string }): VNode {
  const tone = Object.keys(TONES).find((each) => TONES[each]?.includes(word)) ?? '';
  return <span class={`badge ${tone}`}>{useWords().term(word)}</span>;
}

export function Time({ of }: { of: string }): VNode {
  return <time datetime={of}>{useWords().time(of)}</time>;
}

export type Fact = readonly [label: ComponentChildren, value: ComponentChildren];

/** Those without a value are left out. */
export function Facts({ facts }: { facts: readonly Fact[] }): VNode {
  const known = facts.filter(([, value]) => value === 0 || (value && !(Array.isArray(value) && value.length === 0)));
  return (
    <dl class="facts">
      {known.map(([label, value]) => (
        <div>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Figures({
  figures,
}: {
  figures: readonly (readonly [label: string, value: number | undefined])[];
}): VNode {
  const t = useWords();
  return (
    <dl class="figures">
      {figures.map(
        ([label, value]) =>
          value !== undefined && (
            <div>
              <dt>{label}</dt>
              <dd>{t.number(value)}</dd>
            </div>
          ),
      )}
    </dl>
  );
}

interface TableProps {
  readonly label: string;
  /** One that begins with # holds numbers, and an empty one holds buttons. */
  readonly columns: readonly string[];
  readonly rows: readonly (readonly ComponentChildren[])[];
}

export function Table({ label, columns, rows }: TableProps): VNode {
  const t = useWords();
  const styleOf = (column = ''): string | undefined =>
    column.startsWith('#') ? 'number' : column ? undefined : 'buttons';
  return (
    <div class="table" role="region" aria-label={label} tabindex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th scope="col" class={styleOf(column)}>
                {column.replace(/^#/, '') || <span class="unseen">{t('Actions')}</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((cells) => (
            <tr>
              {cells.map((cell, index) => (
                <td class={styleOf(columns[index])} data-column={columns[index]?.replace(/^#/, '')}>
                  {typeof cell === 'number' ? t.number(cell) : cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Tabs({
  label,
  tabs,
}: {
  label: string;
  tabs: readonly (readonly [href: string, text: ComponentChildren, isCurrent: boolean])[];
}): VNode {
  return (
    <nav class="tabs" aria-label={label}>
      {tabs.map(([href, text, isCurrent]) => (
        <a href={href} aria-current={isCurrent ? 'page' : undefined}>
          {text}
        </a>
      ))}
    </nav>
  );
}

export function Steps({ steps, current }: { steps: readonly string[]; current: number }): VNode {
  return (
    <ol class="steps">
      {steps.map((step, index) => (
        <li class={index < current ? 'done' : undefined} aria-current={index === current ? 'step' : undefined}>
          {step}
        </li>
      ))}
    </ol>
  );
}

/** A cursor leads only forwards. The way back is the browser's. */
export function Pager({ next, name = 'cursor' }: { next: string | null; name?: string }): VNode | false {
  const visit = useVisit();
  const isLater = !!visit.parameter(name);
  return (
    (isLater || !!next) && (
      <p class="pager">
        {isLater && (
          <a class="button" href={visit.urlWith({ [name]: undefined })}>
            {visit.t('First page')}
          </a>
        )}
        {next && (
          <a class="button" rel="next" href={visit.urlWith({ [name]: next })}>
            {visit.t('Next page')}
          </a>
        )}
      </p>
    )
  );
}

/** While it is busy, the script fetches the page again each second and puts this part of it in place. */
export function Live({ isBusy, children }: { isBusy: boolean } & Children): VNode {
  const { t, here } = useVisit();
  return (
    <div id="live" data-source={isBusy ? here : undefined}>
      {children}
      {isBusy && (
        <noscript>
          <p>
            <a href={here}>{t('Reload to see how far it is')}</a>
          </p>
        </noscript>
      )}
    </div>
  );
}

/** Without a total, it only shows that work is under way. */
export function Progress({ label, done, total }: { label: string; done?: number; total?: number }): VNode {
  const t = useWords();
  return (
    <div class="progress">
      <progress aria-label={label} max={total || undefined} value={total ? done : undefined} />
      {!!total && <span>{t('{done} of {total}', { done, total })}</span>}
    </div>
  );
}

/** For sentences that come from the vault's workings, which are in English. */
export function Remarks({ remarks = [] }: { remarks?: readonly string[] }): VNode | false {
  return (
    remarks.length > 0 && (
      <ul class="remarks" lang="en">
        {remarks.map((remark) => (
          <li>{remark}</li>
        ))}
      </ul>
    )
  );
}

export function Bars({
  bars,
  most,
}: {
  bars: readonly (readonly [label: ComponentChildren, value: number, text?: string])[];
  most?: number;
}): VNode {
  const [t, whole] = [useWords(), most ?? Math.max(...bars.map(([, value]) => value))];
  return (
    <dl class="bars">
      {bars.map(([label, value, text = t.number(value)]) => (
        <div>
          <dt>{label}</dt>
          <dd>
            <svg aria-hidden="true">
              <rect width={`${(100 * value) / (whole || 1)}%`} height="100%" />
            </svg>
            <span>{text}</span>
          </dd>
        </div>
      ))}
    </dl>
  );
}
