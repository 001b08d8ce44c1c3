import type { VNode } from 'preact';
import type { Page as List } from '#libs/paging';
import type { FacetCounts, FacetValue } from '#projections/search';
import { Page } from '../frame/page.js';
import { useVisit, type Visit } from '../frame/visit.js';
import { Empty, Pager } from '../parts/blocks.js';
import { Filter, Hidden } from '../parts/form.js';
import { formatTitleOf } from '../parts/names.js';
import { facetLabelOf, formatOfFacet, valueLabelOf } from './facet-names.js';

export const SHOWN_VALUES = 7;
const OPEN_AT_FIRST = ['institution', 'type', 'creator', 'subject'];
const OF_BROWSING = { contains: undefined, order: undefined };

export const filtersOf = ({ url }: Visit): string[] => url.searchParams.getAll('filter');

/** The search with this filter, or without it if it has it. */
export function toggled(visit: Visit, filter: string): string {
  const filters = filtersOf(visit);
  const others = filters.filter((each) => each !== filter);
  return visit.urlWith(
    { filter: others.length < filters.length ? others : [...filters, filter], ...OF_BROWSING },
    '/search',
  );
}

/** The criteria as hidden fields, for a form that changes some of them. */
export function Criteria({ without }: { without: readonly string[] }): VNode {
  const { searchParams } = useVisit().url;
  const names = ['q', 'filter', 'from', 'to', 'like', 'expand', 'sort', 'view'].filter(
    (name) => !without.includes(name),
  );
  return <Hidden values={Object.fromEntries(names.map((name) => [name, searchParams.getAll(name)]))} />;
}

function Values({ facet, values }: { facet: string; values: readonly FacetValue[] }): VNode {
  const visit = useVisit();
  return (
    <ul>
      {values.map((each) => {
        const filter = `${facet}:${each.value}`;
        return (
          <li>
            <a
              href={toggled(visit, filter)}
              rel="nofollow"
              aria-current={filtersOf(visit).includes(filter) || undefined}
            >
              <span dir="auto">{valueLabelOf(visit, facet, each)}</span>{' '}
              <span class="count">{visit.t.number(each.count)}</span>
            </a>
          </li>
        );
      })}
    </ul>
  );
}

/** The core's facets, and then those of each format under its title. */
export function FacetMenu({ facets }: { facets: FacetCounts }): VNode {
  const visit = useVisit();
  const names = Object.keys(facets).filter((name) => facets[name]?.length);
  const menuOf = (facet: string): VNode => {
    const all = facets[facet] ?? [];
    const shown = all.filter(({ from }, index) => from !== undefined || index < SHOWN_VALUES);
    const isChosen = filtersOf(visit).some((each) => each.startsWith(`${facet}:`));
    const isOpen = isChosen || OPEN_AT_FIRST.includes(facet) || facet.startsWith(`${visit.parameter('open') ?? ''}.`);
    return (
      <details class="facet" open={isOpen}>
        <summary>{facetLabelOf(visit, facet)}</summary>
        <Values facet={facet} values={shown} />
        {shown.length < all.length && (
          <a class="more" href={visit.urlWith({}, `/search/facets/${encodeURIComponent(facet)}`)}>
            {visit.t('See all')}
          </a>
        )}
      </details>
    );
  };
  return (
    <>
      {[...new Set(names.map(formatOfFacet))].map((format) => (
        <div class="facet-group" id={format && `format-${format}`}>
          {format && <h2>{formatTitleOf(visit, format)}</h2>}
          {names.filter((name) => formatOfFacet(name) === format).map(menuOf)}
        </div>
      ))}
    </>
  );
}

export function FacetPage({ facet, values }: { facet: string; values: List<FacetValue> }): VNode {
  const visit = useVisit();
  const [{ t }, title] = [visit, facetLabelOf(visit, facet)];
  return (
    <Page title={title}>
      <p class="eyebrow">
        <a href={visit.urlWith(OF_BROWSING, '/search')}>{t('Back to the results')}</a>
      </p>
      <h1>{title}</h1>
      <form class="filters">
        <Criteria without={[]} />
        <Filter name="contains" label={t('Containing')} type="search" />
        <Filter
          name="order"
          label={t('Order')}
          options={[
            ['count', t('Commonest first')],
            ['value', t('By the alphabet')],
          ]}
        />
        <button>{t('Show')}</button>
      </form>
      {values.total === 0 ? (
        <Empty title={t('Nothing was found')} />
      ) : (
        <div class="facet spread">
          <Values facet={facet} values={values.items} />
        </div>
      )}
      <Pager next={values.next} />
    </Page>
  );
}
