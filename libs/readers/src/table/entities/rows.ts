import type { EntityClass } from '#libs/vault';
import { type Draft, type DraftNote, entryOfDraft } from '../../entity/draft.js';
import { kindCalled } from '../../entity/kinds.js';
import { type DraftName, partsOf } from '../../entity/names.js';
import type { SourceRelation } from '../../reader.js';
import { keyOf, splitOffLanguage } from '../column-names.js';
import type { EntryOfRow } from '../table.js';
import type { Cell, Cells } from './cells.js';
import type { EntityColumns } from './columns.js';
import { type EntityField, IDENTIFIER_FIELDS, LIST_FIELDS } from './fields.js';
import { lifeOfRow } from './life.js';

export function entityOfRowUnder(columns: EntityColumns, split: string | undefined): EntryOfRow {
  const rules = columns.map.map((rule) => ({ ...rule, lang: splitOffLanguage(rule.column).tag }));
  const byField = new Map(rules.map(({ field }) => [field, rules.filter((rule) => rule.field === field)]));
  const mapped = new Set([columns.idColumn, ...rules.map(({ column }) => column)]);

  return (localId, values) => {
    const cells: Cells = (field) =>
      (byField.get(field) ?? []).flatMap(({ column, lang }) =>
        [values.get(column) ?? []]
          .flat()
          .flatMap((cell) => (split && LIST_FIELDS.includes(field) ? cell.split(split) : cell))
          .flatMap((text) => (text.trim() ? { value: text.trim(), column, lang } : [])),
      );
    const [type] = cells('class');
    const called = kindCalled(type?.value);
    const entityClass = called?.class ?? columns.class;
    if (!entityClass) {
      const fault = type ? `"${type.column}" holds "${type.value}", which is no class` : 'the row names no class';
      return { rejectedId: localId, rejection: `${fault}. Correct it, or give --class.` };
    }
    const names = namesIn(cells, entityClass);
    if (names.length === 0) return { rejectedId: localId, rejection: `the row "${localId}" has no name. Fill it in.` };

    const others = [...values].filter(([column]) => !mapped.has(column));
    const { life, undated, warnings } = lifeOfRow(cells);
    return entryOfDraft({
      localId,
      class: entityClass,
      subclass: cells('subclass')[0]?.value ?? (called ? called.subclass : type?.value),
      names,
      ...detailsIn(cells, entityClass),
      life,
      warnings,
      privateNotes: [
        ...[...cells('privateNote'), ...undated].map(({ column, value }) => ({ type: column, value })),
        ...others.flatMap(([type, cell]) => [cell].flat().map((value) => ({ type, value }))),
      ],
    });
  };
}

function namesIn(cells: Cells, entityClass: EntityClass): DraftName[] {
  const [rules, main, secondary] = (['rules', 'surname', 'forename'] as const).map((field) => cells(field)[0]?.value);
  const named = ({ value, lang }: Cell): DraftName => ({ ...partsOf(value, entityClass), lang, rules });
  const whole = cells('name').map(named);
  const parted = main
    ? [{ main, secondary, rules }]
    : secondary && whole.length === 0
      ? [{ main: secondary, rules }]
      : [];
  const preferred = (whole.length > 0 ? whole : parted).map((name) => ({ ...name, preferred: true }));
  return preferred.length > 0 ? [...preferred, ...parted, ...cells('variant').map(named)] : [];
}

function detailsIn(cells: Cells, entityClass: EntityClass): Partial<Draft> {
  const texts = (field: EntityField): string[] => cells(field).map(({ value }) => value);
  const noteOf = ({ value, lang, column }: Cell): DraftNote => ({
    value,
    lang,
    type: keyOf(column).startsWith('defini') ? 'definition' : undefined,
  });
  // A cell may hold an ID or a name, and only the whole scheme can tell which.
  const relations = (field: EntityField, type: string): SourceRelation[] =>
    texts(field).map((text) => ({ type, localId: text, name: text }));
  const isPart = entityClass === 'body' || entityClass === 'work' || entityClass === 'event';
  return {
    identifiers: IDENTIFIER_FIELDS.flatMap((scheme) => texts(scheme).map((value) => ({ scheme, value }))),
    characterisation: texts('characterisation')[0],
    history: texts('history'),
    classification: texts('classification'),
    latitudes: texts('latitude').slice(0, 1),
    longitudes: texts('longitude').slice(0, 1),
    relations: [
      ...relations('broader', entityClass === 'person' ? 'childOf' : isPart ? 'partOf' : 'broader'),
      ...relations('related', 'related'),
    ],
    notes: [...cells('note').map(noteOf), ...texts('gender').map((value) => ({ type: 'gender', value }))],
    picture: texts('picture')[0],
    sources: texts('source'),
  };
}
