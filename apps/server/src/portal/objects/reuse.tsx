// What others may do with an object, and the forms in which they can take it.
import type { VNode } from 'preact';
import { rightOf, standardRightOf } from '#libs/rights';
import type { CoreField } from '#libs/vault';
import type { ObjectJson } from '../../objects/representations.js';
import { SYNTAXES } from '../../publishing/representations.js';
import { useVisit } from '../frame/visit.js';
import { institutionNameOf } from '../parts/names.js';
import { Address, Text } from '../parts/values.js';
import { pictureOf } from './files.js';

export function Rights({ object: { core } }: { object: ObjectJson }): VNode {
  const { t } = useVisit();
  return (
    <section class="card">
      <h2>{t('Rights')}</h2>
      {!core.rights && <p class="quiet">{t('None are stated. Ask the institution before you reuse it.')}</p>}
      {core.rights?.map(({ value, lang, iri = '', qualifier }) => {
        const known = standardRightOf(iri) ?? standardRightOf(value);
        const isRepeated = !!known && standardRightOf(value)?.label === known.label;
        return (
          <p>
            {known && (
              <strong class="right">
                <Address to={known.iri ?? ''}>{known.label}</Address>
              </strong>
            )}
            {!isRepeated && <Text text={value} lang={lang} />}
            {qualifier && <span class="quiet"> ({qualifier})</span>}
          </p>
        );
      })}
    </section>
  );
}

export function Downloads({ object: { id, iri, restriction } }: { object: ObjectJson }): VNode {
  const { t, registry } = useVisit();
  const links = [
    ['JSON', `/v1/objects/${id}`],
    ['METS', `/v1/objects/${id}/mets`],
    ['PREMIS', `/v1/objects/${id}/premis`],
    ...(restriction ? [] : SYNTAXES.map(({ name, format }) => [name, `/id/object/${id}?format=${format}`])),
  ];
  return (
    <section class="card">
      <h2>{t('Downloads')}</h2>
      <ul class="inline">
        {links.map(([name, href]) => (
          <li>
            <a href={href} rel="nofollow">
              {name}
            </a>
          </li>
        ))}
      </ul>
      <h2>{t('Permanent address')}</h2>
      <p class="small">
        <code>{iri}</code>
      </p>
      {!restriction && (
        <p class="small">
          <a href={`${iri.slice(registry.baseUrl.length)}?format=html`} rel="nofollow">
            {t('Browse it as linked data')}
          </a>
        </p>
      )}
    </section>
  );
}

const SCHEMA_ORG: Readonly<Record<string, CoreField>> = {
  name: 'title',
  description: 'description',
  creator: 'creator',
  contributor: 'contributor',
  publisher: 'publisher',
  temporal: 'date',
  genre: 'type',
  keywords: 'subject',
  inLanguage: 'language',
};

/** For the head of the page. */
export function LinkedData({ object }: { object: ObjectJson }): VNode {
  const { registry } = useVisit();
  const { iri, core, localId, institution } = object;
  const described = Object.entries(SCHEMA_ORG).map(
    ([property, field]) => [property, core[field]?.map(({ value }) => value)] as const,
  );
  const data = {
    '@context': 'https://schema.org',
    '@type': 'CreativeWork',
    '@id': iri,
    url: iri,
    identifier: localId,
    ...Object.fromEntries(described),
    license: core.rights?.map(rightOf).find(({ kind }) => kind === 'licence')?.iri,
    image: pictureOf(object)?.preview,
    provider: { '@type': 'Organization', name: institutionNameOf(registry, institution) },
  };
  // The content of a script is not escaped, and ends at the first "</script". JSON can do without the character.
  const json = JSON.stringify(data).replaceAll('<', String.raw`\u003c`);
  return (
    <>
      <link rel="canonical" href={iri} />
      {SYNTAXES.map(({ mediaType, format }) => (
        <link rel="alternate" type={mediaType} href={`${iri}?format=${format}`} />
      ))}
      <script type="application/ld+json" dangerouslySetInnerHTML={{ __html: json }} />
    </>
  );
}
