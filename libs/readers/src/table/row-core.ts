import { type Core, isCoreField, type Mapping } from '#libs/vault';
import { coreMapperOf, type OnLacking } from '../mapping/apply.js';
import { languageNamedBy } from './column-names.js';
import { type Columns, findColumn } from './columns.js';
import type { Values } from './row-values.js';

export type CoreOfRow = (values: Values, onLacking: OnLacking) => Core;

function textsIn(values: Values, column: string): readonly string[] {
  const value = values.get(column) ?? [];
  return typeof value === 'string' ? [value] : value;
}

export function coreByMap(map: Columns['map']): CoreOfRow {
  const rules = map.flatMap(({ field, column }) =>
    isCoreField(field) ? { field, column, lang: languageNamedBy(column) } : [],
  );
  return (values) => {
    const core: Core = {};
    for (const { field, column, lang } of rules) {
      for (const text of textsIn(values, column)) {
        (core[field] ??= []).push(lang ? { value: text.trim(), lang } : { value: text.trim() });
      }
    }
    return core;
  };
}

export function coreByMapping(mapping: Mapping, names: readonly string[]): CoreOfRow {
  const coreOf = coreMapperOf(mapping);
  const columns = new Map(mapping.fields.map(({ from = '' }) => [from, findColumn(names, from)]));
  return (values, onLacking) =>
    coreOf((selector) => textsIn(values, columns.get(selector) ?? '').map((text) => ({ text })), onLacking);
}
