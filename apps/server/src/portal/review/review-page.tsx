import type { VNode } from 'preact';
import { readsEverything } from '#libs/access';
import { KINDS, STATUSES } from '#projections/review';
import type { ItemJson } from '../../review/item-json.js';
import type { Queue } from '../../review/list-queue.js';
import { ConsolePage } from '../frame/console-page.js';
import { urlOf } from '../frame/urls.js';
import { useVisit } from '../frame/visit.js';
import { ObjectLink } from '../objects/object-page.js';
import { Badge, Empty, Pager, Tabs, Time } from '../parts/blocks.js';
import { Field, Filter, Form, Hidden, type Option } from '../parts/form.js';
import { AgentName, formatTitleOf, institutionOptions, linkLabelOf, shapeOfFormat } from '../parts/names.js';
import { Address, Body } from '../parts/values.js';
import { capitalised } from '../words/words.js';

const KIND_NAMES = { annotation: 'Annotations', match: 'Matches', link: 'Links' } as const;

export function ReviewPage({ queue: { items, total, counts, next, position } }: { queue: Queue }): VNode {
  const visit = useVisit();
  const {
    t,
    caller: { agent },
  } = visit;
  const [kind, institutions] = [visit.parameter('kind'), institutionOptions(visit, 'read')];
  const isReviewer = agent.role === 'curator' || readsEverything(agent);
  const isOwnList = !isReviewer || !!visit.parameter('mine');
  const mayDecide = !isOwnList && agent.role !== 'archivist';
  const tabs = KINDS.map(
    (each) =>
      [
        visit.urlWith({ kind: each }),
        <>
          {t(KIND_NAMES[each])} <span class="count">{t.number(counts[each])}</span>
        </>,
        kind === each,
      ] as const,
  );
  const statuses = [...STATUSES, 'all'].map((status): Option => [status, t.term(status)]);
  return (
    <ConsolePage
      title={t('Review')}
      actions={
        isReviewer && (
          <a class="button" href={urlOf('/console/review', { mine: !isOwnList || undefined })}>
            {t(isOwnList ? 'The queue' : 'My contributions')}
          </a>
        )
      }
    >
      <Tabs label={t('Type')} tabs={[[visit.urlWith({ kind: undefined }), t('All'), !kind], ...tabs]} />
      <form class="filters">
        <Hidden values={{ kind, mine: visit.parameter('mine') }} />
        <Filter name="q" label={t('Containing')} type="search" />
        <Filter name="status" label={t('State')} options={statuses} value={isOwnList ? 'all' : 'pending'} />
        {institutions.length > 1 && (
          <Filter name="institution" label={t('Institution')} options={[['', t('Any')], ...institutions]} />
        )}
        {mayDecide && <Filter name="minScore" label={t('Least score, 0 to 1')} type="number" />}
        <button>{t('Filter')}</button>
      </form>
      {total === 0 ? (
        <Empty title={t('Nothing is waiting here')}>{t('Contributions and proposed matches will appear here.')}</Empty>
      ) : (
        <Form action={visit.urlWith({})} hidden={{ position }} hasChoice>
          {mayDecide && (
            <label class="check" data-needs-script hidden>
              <input type="checkbox" data-checks-all="item" />
              {t('Tick all on this page')}
            </label>
          )}
          <ul class="queue">
            {items.map((item) => (
              <Item item={item} mayDecide={mayDecide} />
            ))}
          </ul>
          {mayDecide && (
            <div class="filters sticky">
              <Field
                name="every"
                label={t('Decide on')}
                options={[
                  ['', t('Those that are ticked')],
                  ['true', t('All {n} that match the filters', { n: total })],
                ]}
              />
              <Field name="reason" label={t('Reason, needed to reject')} class="wide" />
              <button name="decision" value="accept" class="primary">
                {t('Accept')}
              </button>
              <button name="decision" value="reject" class="danger">
                {t('Reject')}
              </button>
            </div>
          )}
        </Form>
      )}
      <Pager next={next} />
    </ConsolePage>
  );
}

function Item({ item, mayDecide }: { item: ItemJson; mayDecide: boolean }): VNode {
  const visit = useVisit();
  const { t, registry, form } = visit;
  const { id, object, revision, status, arrivedAt, annotation, match, link, definition, score, reason, decision } =
    item;
  const value = `${object.id} ${id} ${revision}`;
  return (
    <li>
      {mayDecide && (
        <input
          type="checkbox"
          name="item"
          value={value}
          checked={form.texts('item').includes(value)}
          aria-labelledby={`item-${id}`}
        />
      )}
      <div>
        <p id={`item-${id}`}>
          <strong>
            <ObjectLink object={object} />
          </strong>{' '}
          <span class="quiet small">
            {object.institution} · {object.localId}
          </span>{' '}
          <Badge word={status} />
        </p>
        {annotation && <Body body={annotation.body} shape={shapeOfFormat(registry, annotation.format)} />}
        {annotation?.approvedBody && status === 'pending' && (
          <details>
            <summary>{t('The version that was accepted before')}</summary>
            <Body body={annotation.approvedBody} shape={shapeOfFormat(registry, annotation.format)} />
          </details>
        )}
        {match && (
          <p>
            <span class="quiet">{capitalised(t.term(match.field))}:</span> {match.text} →{' '}
            <Address to={match.iri ?? ''}>{match.label}</Address> <span class="quiet">({match.vocabulary})</span>
          </p>
        )}
        {link && (
          <p>
            <span class="quiet">{linkLabelOf(t, link.type)}:</span> <ObjectLink object={link.target} />
          </p>
        )}
        <p class="quiet small">
          {annotation ? (
            <>
              {formatTitleOf(visit, annotation.format)} ·{' '}
              <AgentName id={annotation.agent} institution={object.institution} />
            </>
          ) : (
            definition
          )}
          {score !== undefined && (
            <>
              {' '}
              · <strong>{t('score {score}', { score })}</strong>
            </>
          )}
          {reason && <span lang="en"> · {reason}</span>} · <Time of={arrivedAt} />
        </p>
        {decision?.reason && (
          <p class="small">
            {t('Reason')}: {decision.reason}
          </p>
        )}
      </div>
    </li>
  );
}
