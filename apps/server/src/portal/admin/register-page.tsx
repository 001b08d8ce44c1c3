import type { ComponentChildren, VNode } from 'preact';
import { ConsolePage } from '../frame/console-page.js';
import { Empty, Live, Section, Table } from '../parts/blocks.js';
import { Form } from '../parts/form.js';

interface RegisterPageProps {
  readonly title: string;
  readonly path: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly ComponentChildren[])[];
  readonly whenEmpty: string;
  /** The heading of the form, and the text of its button. */
  readonly adding: string;

  readonly isBusy?: boolean;
  /** The fields of the form. */
  readonly children: ComponentChildren;
}

/** A list of one kind of thing that an admin keeps, and the form for one more. */
export function RegisterPage({
  title,
  path,
  columns,
  rows,
  whenEmpty,
  adding,
  isBusy = false,
  children,
}: RegisterPageProps): VNode {
  return (
    <ConsolePage
      title={title}
      actions={
        rows.length > 8 && (
          <a class="button" href="#add">
            {adding}
          </a>
        )
      }
    >
      <Live isBusy={isBusy}>
        {rows.length > 0 ? <Table label={title} columns={columns} rows={rows} /> : <Empty title={whenEmpty} />}
      </Live>
      <Section title={adding} id="add">
        <Form action={path} class="card fields">
          <div class="columns">{children}</div>
          <p>
            <button class="primary">{adding}</button>
          </p>
        </Form>
      </Section>
    </ConsolePage>
  );
}
