import type { VNode } from 'preact';
import { curates } from '#libs/access';
import type { AnnotationJson, ObjectJson } from '../../objects/representations.js';
import { useVisit } from '../frame/visit.js';
import { Badge, Empty, Pager, Section, Time } from '../parts/blocks.js';
import { Action } from '../parts/form.js';
import { AgentName, formatTitleOf, institutionNameOf, shapeOfFormat } from '../parts/names.js';
import { Body } from '../parts/values.js';

const ON_A_PAGE = 20;
/** A long kept record mostly repeats the description. */
const MOST_UNFOLDED = 12;

export function Annotations({ object }: { object: ObjectJson }): VNode {
  const visit = useVisit();
  // The newest first, so that whoever has posted one sees it.
  const [{ t, viewer }, { id }, annotations] = [visit, object, object.annotations.toReversed()];
  const start = Math.max(Number(visit.parameter('annotations')) || 0, 0);
  const add = viewer?.role !== 'archivist' && (
    <a href={`/objects/${id}/annotate`} rel="nofollow">
      {t('Add an annotation')}
    </a>
  );
  return (
    <Section title={t('Annotations')} id="annotations" aside={add}>
      {annotations.length === 0 && <Empty title={t('There are no annotations yet')} />}
      {annotations.slice(start, start + ON_A_PAGE).map((annotation) => (
        <Annotation object={object} annotation={annotation} />
      ))}
      <Pager name="annotations" next={start + ON_A_PAGE < annotations.length ? String(start + ON_A_PAGE) : null} />
    </Section>
  );
}

function Annotation({ object, annotation }: { object: ObjectJson; annotation: AnnotationJson }): VNode {
  const visit = useVisit();
  const { t, viewer, registry } = visit;
  const { id, format, status, body, agent, kept, changedAt, decision } = annotation;
  const mayRetract = viewer && !kept && (viewer.id === agent || curates(viewer, object.institution));
  const [isPublic, size] = [status === 'active', Object.keys(body).length];
  const laidOut = (
    <Body
      body={body}
      shape={shapeOfFormat(registry, format)}
      format={isPublic ? format : undefined}
      isKept={kept && isPublic}
    />
  );
  return (
    <article class="annotation" id={`annotation-${id}`}>
      <header>
        <h3>
          {formatTitleOf(visit, format)} {!isPublic && <Badge word={status} />}
        </h3>
        <p class="quiet small">
          {kept ? (
            `${t('Imported from')} ${institutionNameOf(registry, object.institution)}`
          ) : (
            <>
              {t('Supplied by')} <AgentName id={agent} institution={object.institution} />
            </>
          )}{' '}
          · <Time of={changedAt} />
        </p>
      </header>
      {size === 0 ? (
        <p class="quiet">{t('None of it is public.')}</p>
      ) : kept && size > MOST_UNFOLDED ? (
        <details>
          <summary>{t('Show the record')}</summary>
          {laidOut}
        </details>
      ) : (
        laidOut
      )}
      {status === 'rejected' && decision?.reason && <p class="notice wary">{decision.reason}</p>}
      <footer class="actions">
        {status === 'held' && viewer?.role === 'admin' && (
          <a class="button small" href={`/console/formats/${format}`}>
            {t('Define its format')}
          </a>
        )}
        {mayRetract && (
          <Action
            action={`/objects/${object.id}/annotations/${id}/retract`}
            label={t('Retract')}
            confirm={t('Retract this annotation? That is final.')}
          />
        )}
      </footer>
    </article>
  );
}
