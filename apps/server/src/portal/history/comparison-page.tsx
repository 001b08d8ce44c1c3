import type { VNode } from 'preact';
import { writesFor } from '#libs/access';
import type { Comparison } from '../../history/compare-revisions.js';
import type { ObjectJson } from '../../objects/representations.js';
import { urlOf } from '../frame/urls.js';
import { useVisit } from '../frame/visit.js';
import { ObjectFrame } from '../objects/object-frame.js';
import { Time } from '../parts/blocks.js';
import { Action } from '../parts/form.js';
import { AgentName } from '../parts/names.js';
import { Differences } from './differences.js';
import { CompareForm, type Revision } from './revisions.js';

export function ComparisonPage({
  object,
  revisions,
  comparison,
}: {
  object: ObjectJson;
  revisions: readonly Revision[];
  comparison: Comparison;
}): VNode {
  const { t, viewer } = useVisit();
  const [{ id, institution }, { from, to, changes }] = [object, comparison];
  const headingOf = (revision: number): VNode => {
    const { agent, time } = revisions.find((each) => each.revision === revision) ?? {};
    return (
      <>
        <a href={urlOf(`/objects/${id}`, { revision })}>{t('Revision {revision}', { revision })}</a>
        {agent && time && (
          <span class="quiet small">
            <AgentName id={agent} institution={institution} /> · <Time of={time} />
          </span>
        )}
      </>
    );
  };
  const mayRevert =
    viewer &&
    writesFor(viewer, institution) &&
    !object.withdrawn &&
    from > 0 &&
    changes.some(({ field }) => field.startsWith('/core/'));
  return (
    <ObjectFrame object={object} tab="History">
      <CompareForm id={id} revisions={revisions} from={from} to={to} class="filters" />
      <Differences object={object} changes={changes} headings={[headingOf(from), headingOf(to)]} />
      {mayRevert && (
        <Action
          action={`/objects/${id}/revert`}
          hidden={{ revision: from, etag: `"${object.revision}"` }}
          label={t('Bring back the description of revision {revision}', { revision: from })}
          tone=""
        />
      )}
    </ObjectFrame>
  );
}
