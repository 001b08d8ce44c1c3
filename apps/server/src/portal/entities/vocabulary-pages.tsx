import type { VNode } from 'preact';
import type { FoundEntities } from '#projections/search';
import type { VocabularyJson } from '../../vocabularies/representation.js';
import { Page } from '../frame/page.js';
import { useVisit } from '../frame/visit.js';
import { Badge, Empty, Pager } from '../parts/blocks.js';
import { Filter, type Option } from '../parts/form.js';
import { institutionNameOf } from '../parts/names.js';

export function VocabulariesPage({
  vocabularies,
  found,
}: {
  vocabularies: readonly VocabularyJson[];
  found: FoundEntities;
}): VNode {
  const visit = useVisit();
  const { t } = visit;
  const counts = new Map(found.facets.vocabulary.map(({ value, count }) => [value.toLowerCase(), count]));
  return (
    <Page title={t('Vocabularies')}>
      <h1>{t('Vocabularies')}</h1>
      <p class="lead">{t('Lists of people, places and concepts.')}</p>
      {vocabularies.length === 0 ? (
        <Empty title={t('There are no vocabularies yet')} />
      ) : (
        <EntityFilters found={found} />
      )}
      {(visit.parameter('q') ?? visit.parameter('class')) ? (
        <Entities found={found} />
      ) : (
        <ul class="tiles">
          {vocabularies.map(({ name, title, service }) => (
            <li>
              <a class="title" href={`/vocabularies/${name}`}>
                {title ?? name}
              </a>
              <p class="quiet">
                {service
                  ? t('Looked up at an outside service')
                  : t.count(counts.get(name.toLowerCase()) ?? 0, '{n} entries')}
              </p>
            </li>
          ))}
        </ul>
      )}
    </Page>
  );
}

export function VocabularyPage({ vocabulary, found }: { vocabulary: VocabularyJson; found: FoundEntities }): VNode {
  const { t, registry } = useVisit();
  const { name, title = name, description, institution } = vocabulary;
  return (
    <Page title={title}>
      <p class="eyebrow">
        <a href="/vocabularies">{t('Vocabularies')}</a>
        {institution && ` · ${institutionNameOf(registry, institution)}`}
      </p>
      <header class="heading">
        <div>
          <h1>{title}</h1>
          {description && <p class="lead">{description}</p>}
        </div>
        <div class="actions">
          <a class="button" href={`/v1/vocabularies/${name}/rdf`} rel="nofollow">
            SKOS
          </a>
        </div>
      </header>
      <EntityFilters found={found} />
      <Entities found={found} />
    </Page>
  );
}

function EntityFilters({ found: { facets } }: { found: FoundEntities }): VNode {
  const { t } = useVisit();
  const any: Option = ['', t('Any')];
  return (
    <form class="filters">
      <Filter name="q" label={t('Name')} type="search" class="wide" />
      <Filter
        name="class"
        label={t('Type')}
        options={[any, ...facets.class.map(({ value }): Option => [value, t.term(value)])]}
      />
      <Filter name="top" label={t('Level')} options={[any, ['true', t('Only the broadest')]]} />
      <button>{t('Search')}</button>
    </form>
  );
}

function Entities({ found: { items, total, next } }: { found: FoundEntities }): VNode {
  const { t } = useVisit();
  if (total === 0) return <Empty title={t('Nothing was found')} />;
  return (
    <>
      <h2>{t.count(total, '{n} entries')}</h2>
      <ul class="hits entries">
        {items.map(({ id, label, class: kind, dating, characterisation, vocabulary, deprecated }) => (
          <li class="hit">
            <div>
              <a class="title" href={`/entities/${id}`} dir="auto">
                {label}
              </a>{' '}
              {deprecated && <Badge word="deprecated" />}
              <p class="quiet small">
                {[t.term(kind), dating?.value, characterisation, vocabulary].filter(Boolean).join(' · ')}
              </p>
            </div>
          </li>
        ))}
      </ul>
      <Pager next={next} />
    </>
  );
}
