// The text of docs/crm-reference.md.
import {
  ENTITY_CLASS_ROWS,
  ENTITY_HINTS,
  FORMS,
  IMPLIED_CLASSES,
  LINK_ROWS,
  NODE_KINDS,
  ROOT_ROWS,
  type Rule,
  rulesOf,
  SHORTHANDS,
  SINGLE_NODES,
  UNITS,
  type Words,
  writtenPathsOf,
} from '#libs/crm';
import { DECLARED_LINK_TYPES } from '#libs/link-types';
import type { JsonObject } from '#libs/vault';
import { CORE_FORMAT } from './built-in.js';
import { isCrmHint, isRootHint, type RdfHint } from './hints.js';
import { Shape } from './shape.js';

type Row = readonly string[];

const code = (text: string): string => `\`${text}\``;
const codes = (texts: readonly string[]): string => texts.map(code).join(', ');

function table(head: Row, rows: readonly Row[]): string {
  const line = (cells: Row): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return ['<!-- prettier-ignore -->', ...[head, head.map(() => '---'), ...rows].map(line)].join('\n');
}

export function crmReference(formats: readonly { name: string; schema: JsonObject }[]): string {
  const coreFirst = formats.toSorted((a, b) => Number(b.name === CORE_FORMAT) - Number(a.name === CORE_FORMAT));
  const parts = [
    '# CIDOC CRM mapping reference',
    '`node scripts/crm-reference.js` writes this page from `vault-schema/crm/` and the built-in formats. [RDF](rdf.md) explains the model, and [Formats](formats.md#crm-paths) the notation.',
    ...generalTables(),
    ...entityTables(),
    ...coreFirst.flatMap(({ name, schema }) => {
      const rows = rowsAt(new Shape(schema), []);
      return rows.length > 0 ? [`## ${name}`, table(['Property', 'When', 'For', 'Mapping'], rows)] : [];
    }),
  ];
  return `${parts.join('\n\n')}\n`;
}

function generalTables(): string[] {
  const roots = ROOT_ROWS.map(({ type, dcmi, className, family, whole, en, pl }) => [
    dcmi ? code(type) : type,
    code(className),
    family,
    (whole ? '_Only as the whole type:_ ' : '') + [...en, ...pl].join(', '),
  ]);
  const kinds = [...NODE_KINDS].map(([className, { sharedAs, onePerField, holds = '' }]) => [
    code(className),
    sharedAs ? code(`/id/${sharedAs}/{hash}`) : `the object's own, one for each ${onePerField ? 'field' : 'value'}`,
    holds,
  ]);
  const links = [...DECLARED_LINK_TYPES].map(([type, { inverse, between }]) => {
    const { properties = [], otherwise, concepts, alongside = {} } = LINK_ROWS.get(type) ?? {};
    const besides = { ...alongside, ...(concepts && { concepts: [concepts[0]] }) };
    return [
      code(type),
      inverse === type ? 'itself' : code(inverse),
      between.join(', '),
      codes([...properties.map(([property]) => property), otherwise?.[0] ?? `hv-links:${type}`]),
      Object.entries(besides)
        .map(([ends, paths]) => `${ends}: ${codes(paths)}`)
        .join('; '),
    ];
  });
  return [
    '## Roots',
    table(['Type', 'Class', 'Family', 'English and Polish words'], roots),
    '## Blocks and named nodes',
    '`%` is what the brackets hold.',
    table(
      ['Shorthand', 'Path'],
      [...SHORTHANDS].map((entry) => entry.map(code)),
    ),
    '## Nodes',
    table(['Class that ends a path', 'Node', 'Besides its label'], kinds),
    table(
      ['Property that leads to one node', 'Its name'],
      [...SINGLE_NODES].map((entry) => entry.map(code)),
    ),
    table(
      ['Property', 'Makes an instance of', 'Also one of'],
      [...IMPLIED_CLASSES].map(([name, { on, adds }]) => [name, on, adds].map(code)),
    ),
    '## Links',
    table(['Type', 'Inverse', 'Hubs', 'The first that fits both ends', 'Also linked'], links),
    '## Forms',
    table(
      ['Form', 'Pattern'],
      Object.entries(FORMS).map(([name, { source }]) => [name, code(source)]),
    ),
    '## Units',
    table(
      ['Unit', 'Spellings', 'Measures'],
      [...UNITS].map(([unit, { spellings, measures = '' }]) => [unit, spellings, measures]),
    ),
  ];
}

function entityTables(): string[] {
  const classes = ENTITY_CLASS_ROWS.map((row) => [row.class, row.words?.join(', ') ?? 'any other', codes(row.classes)]);
  return [
    '## Entities',
    table(['Class', 'A word of the subclass', 'In CIDOC CRM'], classes),
    'The `kind` of a party that is an entity is `place`, `actor`, `item` or `event`. Any other party has none.',
    table(['Property', 'When', 'For', 'Mapping'], rowsAt(new Shape(ENTITY_HINTS), [])),
  ];
}

function rowsAt(shape: Shape, path: readonly string[]): Row[] {
  const place = path.length > 0 ? code(path.join('.')) : 'the object';
  const own = shape.hints.rdf.flatMap(rowsOfHint).map((row, index) => [index === 0 ? place : '', ...row]);
  return [...own, ...[...shape.names].flatMap((name) => rowsAt(shape.property(name), [...path, name]))];
}

function rowsOfHint(hint: RdfHint): Row[] {
  if (isCrmHint(hint)) return rulesOf(hint).flatMap(rowsOfRule);
  if (isRootHint(hint)) {
    const profile = 'root' in hint && hint.profile ? `, profile ${code(hint.profile)}` : '';
    return [['', '', `root ${codes(['root' in hint ? hint.root : hint.defaultRoot].flat())}${profile}`]];
  }
  if (typeof hint === 'string') return [['', 'any', code(hint)]];
  return [['', 'any', 'turtle' in hint ? 'Turtle' : code(hint.predicate)]];
}

function rowsOfRule(rule: Rule): Row[] {
  const written = writtenPathsOf(rule);
  const keysByPath = new Map<string | null, string[]>();
  for (const [key, text] of Object.entries(typeof written === 'string' ? { any: written } : written))
    keysByPath.set(text, [...(keysByPath.get(text) ?? []), key.split('_')[0] ?? key]);

  const remarks = [
    ...Object.entries(rule.from ?? {}).map(([detail, name]) => `, ${detail} from ${code(name)}`),
    rule.refers ? ', or another record' : '',
  ].join('');
  return [...keysByPath].map(([text, keys], index) => [
    index === 0 ? conditionOf(rule) : 'the same',
    keys.join(', '),
    text === null ? 'nothing' : `${'node' in rule ? 'node ' : ''}${code(text)}${remarks}`,
  ]);
}

function conditionOf({ when, form, first, beside, besideForm }: Rule): string {
  const said = (words: Words): string =>
    Object.entries(words)
      .map(([name, all]) => `${name}: ${all.map((word) => word || '_none_').join(', ')}`)
      .join('; ');
  const conditions = [
    when && said(when),
    form && `form: ${form}`,
    first && 'the first such',
    beside && `beside ${said(beside)}`,
    besideForm && `beside form: ${besideForm}`,
  ];
  return conditions.filter(Boolean).join('; ') || 'any value';
}
