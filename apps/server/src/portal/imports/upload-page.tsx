import type { VNode } from 'preact';
import { ENTITY_CLASSES } from '#libs/vault';
import { ConsolePage } from '../frame/console-page.js';
import { urlOf } from '../frame/urls.js';
import { useVisit, useWords } from '../frame/visit.js';
import { Empty, Steps } from '../parts/blocks.js';
import { Field, Form, type Option } from '../parts/form.js';
import { institutionOptions } from '../parts/names.js';

const STEPS = ['Upload', 'Mapping', 'Dry run', 'Import', 'Report'] as const;

export function WizardSteps({ at }: { at: (typeof STEPS)[number] }): VNode {
  const t = useWords();
  return <Steps steps={STEPS.map((step) => t(step))} current={STEPS.indexOf(at)} />;
}

export function UploadPage(): VNode {
  const visit = useVisit();
  const [{ t }, institutions] = [visit, institutionOptions(visit, 'write')];
  const scheme = visit.parameter('scheme');
  const classes = ENTITY_CLASSES.map((name): Option => [name, t.term(name)]);
  return (
    <ConsolePage title={t('New import')} lead={scheme && t('Into the vocabulary {name}', { name: scheme })}>
      <WizardSteps at="Upload" />
      {institutions.length === 0 && !scheme ? (
        <Empty title={t('There are no institutions yet')}>
          <a href="/console/institutions">{t('Register an institution')}</a>
        </Empty>
      ) : (
        <Form action={urlOf('/console/imports/new', { scheme })} hasFile class="card fields">
          {scheme ? (
            <Field name="class" label={t('If it is a table, each row is a')} options={[['', '–'], ...classes]} />
          ) : (
            <Field name="institution" label={t('Institution')} options={institutions} />
          )}
          <Field
            name="file"
            label={t('File')}
            type="file"
            required
            hint={t(
              scheme
                ? 'SKOS, MARC authority records, EAC-CPF or a table.'
                : 'A spreadsheet, CSV, JSON, XML or MARC, or a zip archive of records or of images.',
            )}
          />
          <p class="actions">
            <button class="primary">{t('Upload')}</button>
            <span class="quiet">{t('Nothing is imported until you say so.')}</span>
          </p>
        </Form>
      )}
    </ConsolePage>
  );
}
