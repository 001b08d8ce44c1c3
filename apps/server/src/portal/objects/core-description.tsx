import type { VNode } from 'preact';
import { languageCodeOf } from '#libs/words';
import { CORE_FIELDS, type CoreField, type CoreValue } from '#libs/vault';
import type { ObjectJson } from '../../objects/representations.js';
import { pageOfIri, searchFor, urlOf } from '../frame/urls.js';
import { useVisit } from '../frame/visit.js';
import { Empty, type Fact, Facts } from '../parts/blocks.js';
import { Address, Text } from '../parts/values.js';
import { languageNameOf } from '../search/facet-names.js';
import { capitalised } from '../words/words.js';

const SEARCHED: readonly CoreField[] = ['creator', 'type', 'subject', 'place'];

/** The rights stand beside it, and a lone title above it. */
export function CoreDescription({ object: { core, institution, dataset } }: { object: ObjectJson }): VNode {
  const { t } = useVisit();
  const fields = CORE_FIELDS.filter(
    (field) => core[field] && field !== 'rights' && (field !== 'title' || core.title?.[1]),
  );
  const facts = fields.map((field): Fact => [
    capitalised(t.term(field)),
    <ul class={field === 'subject' ? 'inline' : 'stack'}>
      {core[field]?.map((value) => (
        <li>
          <Described field={field} value={value} />
        </li>
      ))}
    </ul>,
  ]);
  const inDataset = urlOf('/search', { filter: [`institution:${institution}`, `dataset:${dataset}`] });
  if (dataset !== institution) facts.push([capitalised(t.term('dataset')), <a href={inDataset}>{dataset}</a>]);
  return facts.length > 0 ? <Facts facts={facts} /> : <Empty title={t('It has no further description')} />;
}

function Described({
  field,
  value: { value, lang, iri, role, qualifier },
}: {
  field: CoreField;
  value: CoreValue;
}): VNode {
  const { t, registry } = useVisit();
  const page =
    pageOfIri(iri ?? '', registry.baseUrl) ?? (SEARCHED.includes(field) ? searchFor(field, value) : undefined);
  const text = field === 'language' ? languageNameOf(languageCodeOf(value), t.language) : value;
  const details = [role, qualifier].filter(Boolean).join(', ');
  return (
    <>
      {page ? (
        <a href={page} lang={lang} dir="auto">
          {text}
        </a>
      ) : (
        <Text text={text} lang={lang} />
      )}
      {details && <span class="quiet"> ({details})</span>}
      {iri && iri !== value && !pageOfIri(iri, registry.baseUrl) && (
        <span class="small">
          {' '}
          <Address to={iri}>{URL.parse(iri)?.host || iri}</Address>
        </span>
      )}
    </>
  );
}
