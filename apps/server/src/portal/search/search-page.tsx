import type { VNode } from 'preact';
import { type SearchResult, type Sort, SORTS } from '#projections/search';
import { Page } from '../frame/page.js';
import { useVisit } from '../frame/visit.js';
import { Empty, Pager } from '../parts/blocks.js';
import { Filter } from '../parts/form.js';
import { Hits } from '../parts/hits.js';
import { SearchBox } from '../parts/search-box.js';
import type { Phrase } from '../words/words.js';
import { facetLabelOf, valueLabelOf } from './facet-names.js';
import { Criteria, FacetMenu, filtersOf, toggled } from './facets.js';
import { Dates } from './histogram.js';

const SORT_NAMES: Readonly<Record<Sort, Phrase>> = {
  relevance: 'Best match',
  title: 'Title, A to Z',
  '-title': 'Title, Z to A',
  date: 'Oldest first',
  '-date': 'Newest first',
  changed: 'Longest unchanged',
  '-changed': 'Recently changed',
};

export function SearchPage({ found }: { found?: SearchResult }): VNode {
  const visit = useVisit();
  const [{ t }, q] = [visit, visit.parameter('q')];
  return (
    <Page title={q ?? t('Objects')} withoutSearchBox>
      <SearchBox q={q} isLarge>
        <Criteria without={['q', 'like']} />
      </SearchBox>
      {found ? (
        <div class="results">
          <div>
            <Heading found={found} />
            <Chosen facets={found.facets} />
            <Expansions found={found} />
            {found.total > 0 ? (
              <Hits hits={found.items} as={visit.parameter('view') === 'cards' ? 'cards' : 'list'} />
            ) : (
              <Nothing suggestion={found.suggestion} />
            )}
            <Pager next={found.next} />
          </div>
          <aside id="facets" aria-label={t('Filters')}>
            <Dates periods={found.histogram ?? []} />
            <FacetMenu facets={found.facets} />
          </aside>
        </div>
      ) : (
        <h1 class="unseen">{t('Search')}</h1>
      )}
    </Page>
  );
}

function Heading({ found: { total } }: { found: SearchResult }): VNode {
  const visit = useVisit();
  const [{ t }, isCards] = [visit, visit.parameter('view') === 'cards'];
  return (
    <header class="heading">
      <h1>{t.count(total, '{n} objects')}</h1>
      <div class="actions" hidden={total === 0}>
        <a class="button on-phone" href="#facets">
          {t('Filters')}
        </a>
        <form class="actions">
          <Criteria without={['sort']} />
          <Filter
            name="sort"
            label={t('Order')}
            isLabelHidden
            options={SORTS.map((sort) => [sort, t(SORT_NAMES[sort])])}
          />
          <button>{t('Sort')}</button>
        </form>
        <a class="button" href={visit.urlWith({ view: isCards ? undefined : 'cards' })} rel="nofollow">
          {t(isCards ? 'As a list' : 'As cards')}
        </a>
        {total > 0 && (
          <a class="button" href={visit.urlWith({}, '/search/export')} rel="nofollow">
            CSV
          </a>
        )}
      </div>
    </header>
  );
}

/** Each is a link that takes it away. */
function Chosen({ facets }: Pick<SearchResult, 'facets'>): VNode | false {
  const visit = useVisit();
  const { t } = visit;
  const [from, to, like] = ['from', 'to', 'like'].map((name) => visit.parameter(name));
  const chips = filtersOf(visit).map((filter) => {
    const [, facet = '', value = ''] = /^([^:]*):(.*)$/s.exec(filter) ?? [];
    const known = (Object.hasOwn(facets, facet) && facets[facet]?.find((each) => each.value === value)) || { value };
    return [toggled(visit, filter), `${facetLabelOf(visit, facet)}: ${valueLabelOf(visit, facet, known)}`];
  });
  if (from ?? to)
    chips.push([visit.urlWith({ from: undefined, to: undefined }), `${t('Dates')}: ${from ?? '…'} – ${to ?? '…'}`]);
  if (like) chips.push([visit.urlWith({ like: undefined }), t('Similar objects')]);
  return (
    chips.length > 0 && (
      <ul class="chips">
        {chips.map(([href, text]) => (
          <li>
            <a href={href} rel="nofollow">
              <span class="unseen">{t('Remove')} </span>
              {text}
            </a>
          </li>
        ))}
      </ul>
    )
  );
}

function Expansions({ found }: { found: SearchResult }): VNode | false {
  const visit = useVisit();
  const labels = found.expansions.flatMap((each) => (each.excluded ? [] : each.labels)).slice(0, 10);
  return (
    labels.length > 0 && (
      <p class="quiet">
        {visit.t('Also sought: {words}.', { words: labels.join(', ') })}{' '}
        <a href={visit.urlWith({ expand: false })}>{visit.t('Seek only what I typed')}</a>
      </p>
    )
  );
}

function Nothing({ suggestion }: Pick<SearchResult, 'suggestion'>): VNode {
  const visit = useVisit();
  const { t } = visit;
  return (
    <Empty title={t('Nothing was found')}>
      {suggestion ? (
        <>
          {t('Did you mean')} <a href={visit.urlWith({ q: suggestion })}>{suggestion}</a>?
        </>
      ) : (
        t('Try fewer words or filters, or a part of a word, such as land*.')
      )}
    </Empty>
  );
}
