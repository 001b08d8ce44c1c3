import { randomUUID } from 'node:crypto';
import type { VNode } from 'preact';
import { writesFor } from '#libs/access';
import { catalogueOf } from '#libs/formats';
import type { Registry } from '#libs/vault';
import type { ObjectJson } from '../../objects/representations.js';
import { urlOf } from '../frame/urls.js';
import { useVisit } from '../frame/visit.js';
import { ObjectFrame } from '../objects/object-frame.js';
import { Checkboxes, Field, Form, type Option } from '../parts/form.js';
import { formatTitleOf, keywordOf, shapeOfFormat } from '../parts/names.js';
import { type Control, controlsOf } from './schema-form.js';

/** The other built-in formats are for what imports and viewers write. */
const FOR_PEOPLE = ['hv-tags', 'hv-transcription'];

function formatsOnOffer(registry: Registry): string[] {
  const own = [...catalogueOf(registry).values()].filter(
    ({ name, activeSchema }) => activeSchema && !name.startsWith('hv-'),
  );
  return [...own.map(({ name }) => name), ...FOR_PEOPLE];
}

export function AnnotatePage({ object }: { object: ObjectJson }): VNode {
  const visit = useVisit();
  const { t, registry, caller } = visit;
  const [path, offered] = [`/objects/${object.id}/annotate`, formatsOnOffer(registry)];
  const format = visit.parameter('format') ?? offered[0] ?? '';
  const shape = shapeOfFormat(registry, format);
  return (
    <ObjectFrame object={object} tab="Annotate">
      <div class="with-side">
        <nav class="sections" aria-label={t('Formats')}>
          {offered.map((name) => (
            <a href={urlOf(path, { format: name })} aria-current={name === format ? 'page' : undefined}>
              {formatTitleOf(visit, name)}
            </a>
          ))}
        </nav>
        <Form action={urlOf(path, { format })} hidden={{ once: randomUUID() }} class="fields">
          <h2>{formatTitleOf(visit, format)}</h2>
          {!format.startsWith('hv-') && <p class="quiet">{keywordOf(shape, 'description')}</p>}
          {shape.names.size > 0 ? (
            controlsOf(shape).map((control) => <Input control={control} />)
          ) : (
            <Field name="body" label="JSON" rows={8} class="code" required />
          )}
          <p class="actions">
            <button class="primary">{t('Add the annotation')}</button>
            {!writesFor(caller.agent, object.institution) && (
              <span class="quiet">{t('A curator will review it before it is public.')}</span>
            )}
          </p>
        </Form>
      </div>
    </ObjectFrame>
  );
}

function Input({ control }: { control: Control }): VNode {
  const { t } = useVisit();
  const { name, kind, isList, isRequired: required, isPrivate, choices, members } = control;
  const label = t.term(control.label) + (required ? ` (${t('required')})` : '');
  if (kind === 'group')
    return (
      <fieldset class="fields">
        <legend>{label}</legend>
        {members.map((member) => (
          <Input control={member} />
        ))}
      </fieldset>
    );

  const options = choices.map(({ value, title }): Option => {
    const text =
      typeof value === 'boolean' ? t(value ? 'Yes' : 'No') : typeof value === 'string' ? value : JSON.stringify(value);
    return [JSON.stringify(value), title ?? text];
  });
  if (kind === 'choice' && isList) return <Checkboxes name={name} label={label} options={options} />;
  const hints = [
    control.hint,
    kind === 'json' ? t('Write it as JSON.') : isList && t('One on each line.'),
    isPrivate && t('It will not be public.'),
  ];
  const common = { name, label, required, hint: hints.filter(Boolean).join(' ') };
  if (kind === 'choice') return <Field {...common} options={[['', '–'], ...options]} />;
  if (kind === 'json' || kind === 'text' || isList)
    return <Field {...common} rows={4} class={kind === 'json' ? 'code' : ''} />;
  return <Field {...common} type={kind === 'line' ? 'text' : kind} />;
}
