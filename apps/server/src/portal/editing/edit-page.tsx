import type { VNode } from 'preact';
import { curates } from '#libs/access';
import { type Core, CORE_FIELDS, type CoreField, type CoreValue, type Difference } from '#libs/vault';
import type { ObjectJson } from '../../objects/representations.js';
import { urlOf } from '../frame/urls.js';
import { useVisit } from '../frame/visit.js';
import { Differences } from '../history/differences.js';
import { ObjectFrame } from '../objects/object-frame.js';
import { Time } from '../parts/blocks.js';
import { Action, Field, Form } from '../parts/form.js';
import { AgentName } from '../parts/names.js';
import { capitalised } from '../words/words.js';
import { detailsOf, nameOf } from './core-form.js';

/** Somebody else has changed a field that this editor changed too. */
export interface Conflict {
  readonly agent: string;
  readonly time: string;
  readonly changes: readonly Difference[];
}

interface EditPageProps {
  readonly object: ObjectJson;
  /** What the form holds, if that is not what is stored. */
  readonly draft?: Core;
  readonly conflict?: Conflict;
}

export function EditPage({ object, draft = object.core, conflict }: EditPageProps): VNode {
  const { t, caller } = useVisit();
  const { id, revision, institution } = object;
  return (
    <ObjectFrame object={object} tab="Edit">
      {conflict && (
        <>
          <div class="notice bad" role="alert">
            <strong>{t('Somebody else got there first')}</strong>
            <p>
              <AgentName id={conflict.agent} institution={institution} /> · <Time of={conflict.time} />
            </p>
            <p>
              {t(
                'Nothing of yours has been saved yet. The form has your words where you both changed a field, and theirs in the others. Save it to replace their words with yours.',
              )}
            </p>
          </div>
          <Differences
            object={object}
            changes={conflict.changes}
            headings={[t('Theirs, as it is stored'), t('Yours')]}
          />
        </>
      )}
      <div class="object">
        <Form action={urlOf(`/objects/${id}/edit`, { basis: revision })} class="core-form" isFilledAnew>
          {CORE_FIELDS.map((field) => (
            <Rows field={field} values={draft[field] ?? []} />
          ))}
          <p class="actions sticky">
            <button class="primary">{t('Save')}</button>
            <a class="button" href={`/objects/${id}`}>
              {t('Cancel')}
            </a>
            <span class="quiet small">{t('Empty a value to remove it.')}</span>
          </p>
        </Form>
        <aside aria-label={t('Tools')}>{curates(caller.agent, institution) && <Restriction object={object} />}</aside>
      </div>
    </ObjectFrame>
  );
}

function Rows({ field, values }: { field: CoreField; values: readonly CoreValue[] }): VNode {
  const { t } = useVisit();
  const label = capitalised(t.term(field));
  const rowOf = (value: Partial<CoreValue>, row: number): VNode => (
    <div class="row">
      <Field
        name={nameOf(field, row, 'value')}
        label={label}
        isLabelHidden
        value={value.value}
        rows={field === 'description' || /[\n\r]/.test(value.value ?? '') ? 4 : undefined}
      />
      <details>
        <summary>
          {[value.lang, value.role, value.qualifier, value.iri && 'IRI'].filter(Boolean).join(' · ') || t('Details')}
        </summary>
        <div class="filters">
          {detailsOf(field).map((part) => (
            <Field name={nameOf(field, row, part)} label={capitalised(t.term(part))} value={value[part]} />
          ))}
        </div>
      </details>
    </div>
  );
  return (
    <fieldset>
      <legend>{label}</legend>
      <div>{(values.length > 0 ? values : [{}]).map(rowOf)}</div>
      <button type="button" class="plain small" data-adds-row data-needs-script hidden>
        {t('Add another')}
        <span class="unseen">: {label}</span>
      </button>
      {values.length > 0 && <noscript>{rowOf({}, values.length)}</noscript>}
    </fieldset>
  );
}

function Restriction({ object: { id, restriction } }: { object: ObjectJson }): VNode {
  const { t } = useVisit();
  const action = `/objects/${id}/restriction`;
  return (
    <section class="card">
      <h2>{t('Restriction')}</h2>
      <p class="quiet small">{t('After a copyright claim, hide the object and its files from the public.')}</p>
      {restriction ? (
        <Action action={action} hidden={{ lift: 'true' }} label={t('Lift the restriction')} tone="" />
      ) : (
        <Form action={action} class="fields">
          <Field name="reason" label={t('Reason')} required />
          <button>{t('Restrict')}</button>
        </Form>
      )}
    </section>
  );
}
