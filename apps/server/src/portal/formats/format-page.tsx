import { hash } from 'node:crypto';
import type { VNode } from 'preact';
import { Shape } from '#libs/formats';
import type { Page } from '#libs/paging';
import type { JsonObject } from '#libs/vault';
import type { HeldAnnotation } from '../../formats/list-held.js';
import type { DryRun } from '../../formats/try-format.js';
import { ConsolePage } from '../frame/console-page.js';
import type { Posted } from '../frame/posted.js';
import { useVisit, useWords } from '../frame/visit.js';
import { Bars, Facts, Figures, Remarks, Section, Steps, Table } from '../parts/blocks.js';
import { Action, Field, Form } from '../parts/form.js';
import { Body } from '../parts/values.js';

const STEPS = ['What is held', 'Schema', 'Preview', 'Replay'] as const;

export function FormatSteps({ at }: { at: (typeof STEPS)[number] | 'done' }): VNode {
  const t = useWords();
  return <Steps steps={STEPS.map((step) => t(step))} current={at === 'done' ? STEPS.length : STEPS.indexOf(at)} />;
}

interface FormatPageProps {
  readonly name: string;
  readonly held: Page<HeldAnnotation>;
  /** The body of the first that is held. */
  readonly example?: JsonObject;
  /** What the editor begins with. There is none until one has been inferred. */
  readonly schema?: JsonObject;
  readonly trial?: DryRun;
}

export function FormatPage({ name, held, example, schema, trial }: FormatPageProps): VNode {
  const { t, registry } = useVisit();
  const [path, newest] = [`/console/formats/${name}`, registry.formats.get(name)?.at(-1)];
  const isBuiltIn = name.startsWith('hv-');
  const text = JSON.stringify(schema, undefined, 2);
  return (
    <ConsolePage
      title={name}
      lead={newest ? t('Version {n}', { n: newest.version }) : t('This format is not registered yet.')}
    >
      {!isBuiltIn && <FormatSteps at={trial ? 'Preview' : schema ? 'Schema' : 'What is held'} />}
      {held.total > 0 && !trial && <Held name={name} held={held} example={example} isFolded={!!schema} />}
      {schema && isBuiltIn && <pre tabindex={0}>{text}</pre>}
      {schema && !isBuiltIn && (
        <Form action={path} hasChoice>
          {trial && <Preview trial={trial} />}
          <Section title={t('Schema')}>
            <div class="fields">
              <Field
                name="schema"
                label="JSON Schema"
                rows={22}
                class="code"
                value={text}
                required
                hint={t('Mark a property with "x-search": true, "x-facet": true or "x-private": true.')}
              />
              <Field name="notes" label={t('Notes on this version')} />
            </div>
          </Section>
          <p class="actions sticky">
            <button class={trial ? undefined : 'primary'}>{t('Preview its effect')}</button>
          </p>
        </Form>
      )}
    </ConsolePage>
  );
}

function Held({
  name,
  held,
  example = {},
  isFolded,
}: Omit<FormatPageProps, 'schema' | 'trial'> & { isFolded: boolean }): VNode {
  const { t, registry } = useVisit();
  const rows = held.items.map(({ object, localId, institution, reasons }) => [
    <a href={`/objects/${object}#annotations`}>{localId}</a>,
    institution,
    registry.formats.has(name) ? (
      <Remarks remarks={reasons.slice(0, 3).map(({ pointer, detail }) => `${pointer} ${detail}`)} />
    ) : (
      t('No schema yet')
    ),
  ]);
  const infer = (
    <Action
      action={`/console/formats/${name}/draft`}
      label={t('Infer a schema from them')}
      tone={isFolded ? '' : 'primary'}
    />
  );
  return (
    <Section title={t.count(held.total, '{n} annotations are held')} aside={!name.startsWith('hv-') && infer}>
      <details open={!isFolded}>
        <summary>{t('The first of them')}</summary>
        <Table label={t('What is held')} columns={[t('Object'), t('Institution'), t('Reason')]} rows={rows} />
        <div class="card">
          <h3>{held.items[0]?.localId}</h3>
          <Body body={example} shape={new Shape({})} />
        </div>
      </details>
    </Section>
  );
}

export const digestOfSchemaIn = (form: Posted): string => hash('sha256', form.text('schema')?.trim() ?? '');

function Preview({ trial }: { trial: DryRun }): VNode {
  const { t, form } = useVisit();
  const { version, stored, released, invalid, stillHeld, reasons, becomePublic, becomePrivate, facets, rdf, warnings } =
    trial;
  const paths = (list: readonly string[]): VNode | false =>
    list.length > 0 && (
      <ul class="inline">
        {list.map((path) => (
          <li>
            <code>{path}</code>
          </li>
        ))}
      </ul>
    );
  return (
    <section class="card">
      <header class="heading">
        <h2>{t('What version {n} would do', { n: version })}</h2>
        <button name="register" value={digestOfSchemaIn(form)} class="primary">
          {t('Register and replay')}
        </button>
      </header>
      {form.text('register') && (
        <p class="notice wary" role="alert">
          {t('You had changed something, so it has only been tried again.')}
        </p>
      )}
      <Figures
        figures={[
          [t('Stored'), stored],
          [t('Released'), released],
          [t('Invalid'), invalid],
          [t('Still held'), stillHeld],
        ]}
      />
      <Remarks remarks={warnings} />
      <Facts
        facts={[
          [t('Would become public'), paths(becomePublic)],
          [t('Would be public no more'), paths(becomePrivate)],
        ]}
      />
      {reasons.length > 0 && (
        <Table
          label={t('Invalid')}
          columns={[t('Reason'), `#${t('Annotations')}`, t('Example')]}
          rows={reasons.map(({ pointer, detail, count, example }) => [
            <span lang="en">
              {pointer} {detail}
            </span>,
            count,
            example,
          ])}
        />
      )}
      <div class="columns wide">
        {Object.entries(facets).map(([facet, values]) => (
          <div>
            <h3>{facet}</h3>
            <Bars bars={values.map(({ value, count }) => [value, count])} />
          </div>
        ))}
      </div>
      {rdf && (
        <details>
          <summary>RDF</summary>
          <pre tabindex={0}>{rdf}</pre>
        </details>
      )}
    </section>
  );
}
