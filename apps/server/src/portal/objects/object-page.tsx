import type { VNode } from 'preact';
import type { Page } from '#libs/paging';
import type { Hit, ListedLink } from '#projections/search';
import type { ObjectJson } from '../../objects/representations.js';
import { Annotations } from '../annotations/annotations.js';
import { urlOf } from '../frame/urls.js';
import { useVisit } from '../frame/visit.js';
import { Facts, Pager, Section } from '../parts/blocks.js';
import { Hits } from '../parts/hits.js';
import { linkLabelOf } from '../parts/names.js';
import { CoreDescription } from './core-description.js';
import { Files, Picture } from './files.js';
import { ObjectFrame } from './object-frame.js';
import { Downloads, LinkedData, Rights } from './reuse.js';

export interface Surroundings {
  readonly wholes: readonly ListedLink['object'][];
  readonly parts: Page<ListedLink>;
  readonly links: readonly ListedLink[];
}

interface ObjectPageProps {
  readonly object: ObjectJson;
  readonly isPast: boolean;
  readonly surroundings?: Surroundings;
  readonly similar?: readonly Hit[];
}

export function ObjectPage({ object, isPast, surroundings, similar = [] }: ObjectPageProps): VNode {
  const { t } = useVisit();
  const { id, revision, restriction } = object;
  const { links = [] } = surroundings ?? {};
  return (
    <ObjectFrame
      object={object}
      tab="Description"
      head={isPast ? <meta name="robots" content="noindex" /> : <LinkedData object={object} />}
    >
      {isPast && (
        <p class="notice wary">
          {t('This is the object as it was at revision {revision}.', { revision })}{' '}
          <a href={`/objects/${id}`}>{t('See it as it is now')}</a>
        </p>
      )}
      {restriction && (
        <p class="notice wary">
          {t('It is hidden from the public.')} {restriction.reason}
        </p>
      )}
      <div class="object">
        <div>
          <Picture object={object} />
          <CoreDescription object={object} />
          <Files files={object.files} />
          {surroundings ? (
            <Hierarchy object={object} {...surroundings} />
          ) : (
            !isPast && <p class="quiet">{t('Its links to other objects cannot be shown just now.')}</p>
          )}
          <Annotations object={object} />
          {links.length > 0 && (
            <Section title={t('Related objects')}>
              <Facts
                facts={links.map(({ type, object: other, note }) => [
                  linkLabelOf(t, type),
                  <>
                    <ObjectLink object={other} /> {note}
                  </>,
                ])}
              />
            </Section>
          )}
        </div>
        <aside aria-label={t('Rights and downloads')}>
          <Rights object={object} />
          <Downloads object={object} />
        </aside>
      </div>
      {similar.length > 0 && (
        <Section
          title={t('Similar objects')}
          aside={
            <a href={urlOf('/search', { like: id })} rel="nofollow">
              {t('See all')}
            </a>
          }
        >
          <Hits hits={similar} as="cards" />
        </Section>
      )}
    </ObjectFrame>
  );
}

export function ObjectLink({
  object: { id, title, localId },
}: {
  object: { id: string; title?: string; localId?: string };
}): VNode {
  return (
    <a href={`/objects/${id}`} dir="auto">
      {title || localId || id}
    </a>
  );
}

function Hierarchy({ object, wholes, parts }: { object: ObjectJson } & Surroundings): VNode | false {
  const { t } = useVisit();
  const own = (
    <ul>
      <li>
        <strong aria-current="true">{object.core.title?.[0]?.value ?? object.localId}</strong>
        {parts.total > 0 && (
          <ul>
            {parts.items.map((part) => (
              <li>
                <ObjectLink object={part.object} />
              </li>
            ))}
          </ul>
        )}
      </li>
    </ul>
  );
  return (
    wholes.length + parts.total > 0 && (
      <Section
        title={t('Place in the hierarchy')}
        aside={parts.total > 0 && <span class="quiet">{t.count(parts.total, '{n} parts')}</span>}
      >
        <div class="tree">
          {wholes.reduceRight(
            (inner, whole) => (
              <ul>
                <li>
                  <ObjectLink object={whole} />
                  {inner}
                </li>
              </ul>
            ),
            own,
          )}
        </div>
        <Pager next={parts.next} />
      </Section>
    )
  );
}
