import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext, useId } from 'preact/hooks';
import { TOKEN_FIELD } from '../frame/forgery.js';
import { useVisit } from '../frame/visit.js';

/** Whether the fields belong to the form that has just been sent. */
const WasSent = createContext(false);

interface FormProps {
  readonly action: string;
  readonly class?: string;
  readonly hasFile?: boolean;
  /** Its buttons do different things, so Enter in a field must not press the first. */
  readonly hasChoice?: boolean;
  /** A question to be answered with yes before it is sent. */
  readonly confirm?: string;
  /** What it sends without showing it. */
  readonly hidden?: Readonly<Record<string, string | number | undefined>>;
  /** Its fields show the values that they are given, even after it has been sent. */
  readonly isFilledAnew?: boolean;
  readonly children: ComponentChildren;
}

export function Form({
  action,
  hasFile,
  hasChoice,
  confirm,
  hidden,
  isFilledAnew,
  children,
  class: style,
}: FormProps): VNode {
  const { formToken, request, url } = useVisit();
  const wasSent = request.method === 'POST' && action === url.pathname + url.search && !isFilledAnew;
  return (
    <form
      method="post"
      action={action}
      class={style}
      enctype={hasFile ? 'multipart/form-data' : undefined}
      data-confirm={confirm}
    >
      <Hidden values={{ [TOKEN_FIELD]: formToken, ...hidden }} />
      {hasChoice && <button disabled hidden />}
      <WasSent.Provider value={wasSent}>{children}</WasSent.Provider>
    </form>
  );
}

export function Hidden({
  values,
}: {
  values: Readonly<Record<string, string | number | readonly string[] | undefined>>;
}): VNode {
  const pairs = Object.entries(values).flatMap(([name, each]) => [each ?? []].flat().map((value) => ({ name, value })));
  return (
    <>
      {pairs.map((pair) => (
        <input type="hidden" {...pair} />
      ))}
    </>
  );
}

/** A form that is one button. */
export function Action({
  label,
  tone,
  ...form
}: Omit<FormProps, 'children'> & { label: string; tone?: string }): VNode {
  return (
    <Form {...form}>
      <button class={tone ?? 'small'}>{label}</button>
    </Form>
  );
}

export type Option = readonly [value: string, label: string];

export interface FieldProps {
  /** That of the command's property, or its path there, so that a fault is shown where it was typed. */
  readonly name: string;
  readonly label: string;
  readonly isLabelHidden?: boolean;
  readonly hint?: string;
  readonly value?: string | number;
  readonly type?: 'text' | 'search' | 'number' | 'date' | 'datetime-local' | 'url' | 'password' | 'file';
  readonly options?: readonly Option[];
  readonly rows?: number;
  readonly required?: boolean;
  readonly class?: string;
}

export function Field({
  name,
  label,
  isLabelHidden,
  hint,
  value: given,
  type = 'text',
  options,
  rows,
  required,
  class: style = '',
}: FieldProps): VNode {
  const [{ form, problem }, wasSent, id] = [useVisit(), useContext(WasSent), useId()];
  const value = wasSent && type !== 'password' ? (form.text(name) ?? '') : String(given ?? '');
  const fault = wasSent ? problem?.errors?.find(({ pointer }) => `${pointer}/`.startsWith(`/${name}/`)) : undefined;
  const common = {
    id,
    name,
    required,
    'aria-invalid': !!fault || undefined,
    'aria-describedby': fault || hint ? `${id}-note` : undefined,
  };
  return (
    <div class={`field ${style}`}>
      <label for={id} class={isLabelHidden ? 'unseen' : undefined}>
        {label}
      </label>
      {options ? (
        <select {...common}>
          {options.map(([each, text]) => (
            <option value={each} selected={each === value}>
              {text}
            </option>
          ))}
        </select>
      ) : rows ? (
        <textarea {...common} rows={rows} spellcheck={!style.includes('code')}>
          {value}
        </textarea>
      ) : (
        <input
          {...common}
          // Preact ties each type to its ARIA roles, and so takes no choice among them.
          type={type as 'text'}
          value={type === 'file' ? undefined : value}
          step={type === 'number' ? 'any' : undefined}
        />
      )}
      {fault ? (
        <p id={`${id}-note`} class="fault" lang="en">
          {fault.detail}
        </p>
      ) : (
        hint && (
          <p id={`${id}-note`} class="hint">
            {hint}
          </p>
        )
      )}
    </div>
  );
}

export function Checkboxes({
  name,
  label,
  options,
}: Pick<FieldProps, 'name' | 'label'> & { options: readonly Option[] }): VNode {
  const [{ form }, wasSent] = [useVisit(), useContext(WasSent)];
  return (
    <fieldset>
      <legend>{label}</legend>
      {options.map(([value, text]) => (
        <label class="check">
          <input type="checkbox" name={name} value={value} checked={wasSent && form.texts(name).includes(value)} />
          {text}
        </label>
      ))}
    </fieldset>
  );
}

/** A field of a form that narrows a list, and so stands in the page's address. */
export function Filter(props: FieldProps): VNode {
  return <Field {...props} value={useVisit().parameter(props.name) ?? props.value} />;
}
