import type { VNode } from 'preact';
import { findInstitution } from '#libs/vault';
import type { SearchResult } from '#projections/search';
import { ConsolePage, sectionsFor } from './frame/console-page.js';
import { Page } from './frame/page.js';
import { searchFor, urlOf } from './frame/urls.js';
import { useVisit } from './frame/visit.js';
import { Empty, Live, Section } from './parts/blocks.js';
import { Hits } from './parts/hits.js';
import { AgentName } from './parts/names.js';
import { SearchBox } from './parts/search-box.js';
import { capitalised } from './words/words.js';

const MOST_LINKS = 8;

/** @param found nothing while search is not ready, as just after a start */
export function HomePage({ found }: { found?: SearchResult }): VNode {
  const { t, site } = useVisit();
  return (
    <Page title={site.name} withoutSearchBox>
      <div class="hero">
        <h1>{site.name}</h1>
        <p class="lead">
          {found?.total
            ? t.count(found.total, '{n} objects, each with its whole history.')
            : t('A home for the records of libraries, archives and museums.')}
        </p>
        <SearchBox isLarge />
      </div>
      <Live isBusy={!found}>
        {found ? <Holdings found={found} /> : <Empty title={t('The collections will be here in a moment')} />}
      </Live>
    </Page>
  );
}

function Holdings({ found: { total, facets, items } }: { found: SearchResult }): VNode {
  const { t } = useVisit();
  if (total === 0)
    return (
      <Empty title={t('There are no public objects yet')}>
        <a href="/console/imports">{t('Import the first ones')}</a>
      </Empty>
    );
  const ways = ['type', 'creator', 'subject', 'place'].filter((facet) => facets[facet]?.length);
  return (
    <>
      <Section title={t('Collections')}>
        <ul class="tiles">
          {facets.institution?.map(({ value, count }) => (
            <Collection code={value} count={count} />
          ))}
        </ul>
      </Section>
      {ways.length > 0 && (
        <Section title={t('Ways in')}>
          <div class="columns">
            {ways.map((facet) => (
              <div class="facet">
                <h3>{capitalised(t.term(facet))}</h3>
                <ul>
                  {facets[facet]?.slice(0, MOST_LINKS).map(({ value, count }) => (
                    <li>
                      <a href={searchFor(facet, value)}>
                        <span>{value}</span>
                        <span class="count">{t.number(count)}</span>
                      </a>
                    </li>
                  ))}
                </ul>
              </div>
            ))}
          </div>
        </Section>
      )}
      <Section title={t('Recently changed')} aside={<a href="/search?sort=-changed">{t('See all')}</a>}>
        <Hits hits={items} as="cards" />
      </Section>
    </>
  );
}

function Collection({ code, count }: { code: string; count: number }): VNode {
  const { t, registry } = useVisit();
  const institution = findInstitution(registry, code);
  const datasets = [...(institution?.datasets ?? [])].filter((name) => name !== code).slice(0, MOST_LINKS);
  return (
    <li>
      <a class="title" href={searchFor('institution', code)}>
        {institution?.name ?? code}
      </a>
      <p class="quiet">{t.count(count, '{n} objects')}</p>
      {datasets.length > 0 && (
        <ul class="inline">
          {datasets.map((name) => (
            <li>
              <a href={urlOf('/search', { filter: [`institution:${code}`, `dataset:${name}`] })}>{name}</a>
            </li>
          ))}
        </ul>
      )}
    </li>
  );
}

export function ConsoleHome(): VNode {
  const {
    t,
    caller: { agent },
  } = useVisit();
  return (
    <ConsolePage
      title={t('Console')}
      lead={
        <>
          {t('Signed in as')} <AgentName id={agent.id} />
        </>
      }
    >
      <ul class="tiles">
        {sectionsFor(agent.role).map(({ path, name, purpose }) => (
          <li>
            <a class="title" href={path}>
              {t(name)}
            </a>
            <p class="quiet">{t(purpose)}</p>
          </li>
        ))}
      </ul>
    </ConsolePage>
  );
}
