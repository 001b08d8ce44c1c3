import { type Core, CORE_FIELDS, type CoreField, type CoreValue } from '#libs/vault';
import type { Posted } from '../frame/posted.js';

type Detail = Exclude<keyof CoreValue, 'value'>;

export const detailsOf = (field: CoreField): Detail[] => [
  'lang',
  'role',
  'qualifier',
  'iri',
  ...(field === 'date' ? (['earliest', 'latest'] as const) : []),
];

export const nameOf = (field: CoreField, row: number, part: keyof CoreValue): string => `core/${field}/${row}/${part}`;

/**
 * The description that a form holds. A row without a value is none.
 *
 * @param shown what the form was filled with. A browser makes text of a number and changes line ends, and neither is an edit.
 */
export function coreIn(form: Posted, shown: Core): Core {
  const typed = new Map(form.fields);
  const plain = (text: string | number = ''): string => String(text).replace(/\r\n?/g, '\n').trim();
  const valuesOf = (field: CoreField): CoreValue[] => {
    const values: CoreValue[] = [];
    for (let row = 0; typed.has(nameOf(field, row, 'value')); row++) {
      const parts = (['value', ...detailsOf(field)] as const).map((part) => {
        const [text, was] = [plain(typed.get(nameOf(field, row, part))), shown[field]?.[row]?.[part]];
        return [part, text === plain(was) ? was : text || undefined] as const;
      });
      const value = Object.fromEntries(parts.filter(([, each]) => each !== undefined)) as Partial<CoreValue>;
      if (value.value !== undefined) values.push({ ...value, value: value.value });
    }
    return values;
  };
  return Object.fromEntries(
    CORE_FIELDS.map((field) => [field, valuesOf(field)] as const).filter(([, values]) => values.length > 0),
  );
}
