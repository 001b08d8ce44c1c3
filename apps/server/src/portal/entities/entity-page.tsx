import type { VNode } from 'preact';
import type { Page as List } from '#libs/paging';
import { type EntityDescription, fullFormOf, schemeOf } from '#libs/vault';
import type { EntityLinks, Hit } from '#projections/search';
import type { EntityJson } from '../../entities/representation.js';
import { Page } from '../frame/page.js';
import { searchFor } from '../frame/urls.js';
import { useVisit } from '../frame/visit.js';
import { Badge, Empty, type Fact, Facts, Pager, Section } from '../parts/blocks.js';
import { Hits } from '../parts/hits.js';
import { linkLabelOf } from '../parts/names.js';
import { Address, Text } from '../parts/values.js';
import type { Words } from '../words/words.js';

export function EntityPage({
  entity,
  links,
  objects,
}: {
  entity: EntityJson;
  links: EntityLinks;
  objects: List<Hit>;
}): VNode {
  const { t, registry } = useVisit();
  const { id, iri, label, localId, vocabulary, description, deprecation } = entity;
  const types = [...new Set(links.items.map(({ type }) => type))];
  const related = types.map((type): Fact => [
    linkLabelOf(t, type),
    <ul class="stack">
      {links.items.map(
        (link) =>
          link.type === type && (
            <li>
              <a href={`/entities/${link.entity.id}`}>{link.entity.label}</a>{' '}
              <span class="quiet">
                {link.period?.value} {link.note}
              </span>
            </li>
          ),
      )}
    </ul>,
  ]);
  return (
    <Page title={label}>
      <header class="object-heading">
        <p class="eyebrow">
          <a href={`/vocabularies/${vocabulary}`}>{schemeOf(registry, vocabulary).title ?? vocabulary}</a> · {localId}{' '}
          {deprecation && <Badge word="deprecated" />}
        </p>
        <h1 dir="auto">{label}</h1>
        <p class="lead">
          {[t.term(description.class), description.dating?.value, description.characterisation]
            .filter(Boolean)
            .join(' · ')}
        </p>
      </header>
      {deprecation?.replacedBy && (
        <p class="notice wary">
          <a href={`/entities/${deprecation.replacedBy}`}>{t('See what has replaced it')}</a>
        </p>
      )}
      <div class="object">
        <div>
          <Facts facts={[...factsOf(description, t), ...related]} />
          <Pager next={links.next} />
        </div>
        <aside aria-label={t('Permanent address')}>
          <section class="card">
            <h2>{t('Permanent address')}</h2>
            <p class="small">
              <code>{iri}</code>
            </p>
            <p class="small">
              <a href={`/id/entity/${id}?format=html`} rel="nofollow">
                {t('Browse it as linked data')}
              </a>
            </p>
          </section>
        </aside>
      </div>
      <Section
        title={t.count(objects.total, '{n} objects')}
        aside={objects.next && <a href={searchFor('entity', id)}>{t('See all')}</a>}
      >
        {objects.total > 0 ? (
          <Hits hits={objects.items} as="cards" />
        ) : (
          <Empty title={t('No object has been matched with it yet')} />
        )}
      </Section>
    </Page>
  );
}

function factsOf(description: EntityDescription, t: Words): Fact[] {
  const { names, history, classification, coordinates, events, associations, notes, identifiers, alignments, sources } =
    description;
  const list = <Item,>(items: readonly Item[] | undefined, show: (item: Item) => VNode): VNode | undefined =>
    items?.length ? (
      <ul class="stack">
        {items.map((item) => (
          <li>{show(item)}</li>
        ))}
      </ul>
    ) : undefined;
  const joined = (...parts: (string | undefined)[]): VNode => <>{parts.filter(Boolean).join(' · ')}</>;
  return [
    [
      t('Names'),
      list(
        names.filter(({ hidden }) => !hidden),
        (name) => (
          <>
            <Text text={fullFormOf(name)} lang={name.lang} /> <span class="quiet">{name.lang}</span>
          </>
        ),
      ),
    ],
    [t('History'), history && <Text text={history} />],
    [t('Classification'), classification?.join(', ')],
    [t('Coordinates'), coordinates && `${coordinates.latitude}, ${coordinates.longitude}`],
    [
      t('Events'),
      list(events, ({ marks, type, dating, parties = [], note }) =>
        joined(type ?? t.term(marks), dating?.value, ...parties.map(({ name }) => name), note),
      ),
    ],
    [t('Associations'), list(associations, ({ role, name, iri, period }) => joined(role, name ?? iri, period?.value))],
    [t('Notes'), list(notes, ({ value, lang }) => <Text text={value} lang={lang} />)],
    [
      t('Identifiers'),
      list(identifiers, ({ scheme, value }) => (
        <>
          {scheme}: <Text text={value} />
        </>
      )),
    ],
    [t('Elsewhere'), list(alignments, ({ iri }) => <Address to={iri} />)],
    [t('Sources'), list(sources, (source) => <Text text={source} />)],
  ];
}
