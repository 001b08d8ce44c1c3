import type { VNode } from 'preact';
import type { Period } from '#projections/search';
import { useVisit } from '../frame/visit.js';
import { Filter } from '../parts/form.js';
import { Criteria } from './facets.js';

/** A bar is a shortcut for the mouse. The form beneath does the same for everyone. */
export function Dates({ periods }: { periods: readonly Period[] }): VNode {
  const visit = useVisit();
  const { t } = visit;
  const most = Math.max(1, ...periods.map(({ count }) => count));
  const [first, last, peak] = [periods[0], periods.at(-1), periods.find(({ count }) => count === most)];
  const spanOf = ({ from, to }: Period): string => (from === to ? String(from) : `${from}–${to}`);
  return (
    <div class="facet dates">
      <h2>{t('Dates')}</h2>
      {first && last && peak && (
        <>
          <p class="unseen">{t('The most are from {years}.', { years: spanOf(peak) })}</p>
          <svg
            class="histogram"
            viewBox={`0 0 ${periods.length * 10} 60`}
            preserveAspectRatio="none"
            aria-hidden="true"
          >
            {periods.map((period, index) => {
              const { from, to, count } = period;
              const height = count && Math.max(1.5, (60 * count) / most);
              return (
                <a href={visit.urlWith({ from, to })} tabindex={-1} rel="nofollow">
                  <title>{`${spanOf(period)}: ${t.count(count, '{n} objects')}`}</title>
                  <rect class="reach" x={index * 10} width={10} height={60} />
                  <rect x={index * 10 + 0.75} y={60 - height} width={8.5} height={height} />
                </a>
              );
            })}
          </svg>
          <p class="axis" aria-hidden="true">
            <span>{first.from}</span>
            <span>{last.to}</span>
          </p>
        </>
      )}
      <form class="years">
        <Criteria without={['from', 'to']} />
        <Filter name="from" label={t('From')} type="number" />
        <Filter name="to" label={t('To')} type="number" />
        <button>{t('Apply')}</button>
      </form>
    </div>
  );
}
