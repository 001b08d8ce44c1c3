import { everySubschema } from '#libs/formats';
import { type Enrichment, findScheme, type Registry, type Scheme, type VaultEventType } from '#libs/vault';
import { FieldReader, formatsOf } from '../fields.js';
import { type ListedTask, taskKeyOf, type Watch } from '../task.js';
import { carriersOf, changesTo, objectsOf } from '../watches.js';
import { Enricher } from './enricher.js';
import type { Rule } from './rule.js';

export const USUAL_MIN_SCORE = 0.6;

const TERM_CHANGES: readonly VaultEventType[] = [
  'EntityRegistered',
  'EntityDescribed',
  'EntityMerged',
  'EntityDeprecated',
  'EntityRestored',
];

export function enrichmentTask(registry: Registry, enrichment: Enrichment): ListedTask {
  const { name, fields, institution } = enrichment;
  const schemes = activeSchemesOf(registry, enrichment);
  const rule: Rule = {
    definition: enrichment,
    reader: new FieldReader(registry, formatsOf(fields)),
    isTied: false,
    schemesFor: ({ field }) => (fields.includes(field) ? schemes : []),
    isOwn: ({ match, definition }) => !!match && definition === name,
  };
  return taskOf(registry, rule, objectsOf(institution));
}

/** One for each vocabulary that any version of a format ties a field to. No stored definition can have such a name. */
export function tiedTasks(registry: Registry): ListedTask[] {
  const formatsBySchemes = new Map<Scheme, Set<string>>();
  for (const { name, schema } of [...registry.formats.values()].flat()) {
    for (const { schema: part } of everySubschema(schema)) {
      const vocabulary = part['x-vocabulary'];
      const scheme = typeof vocabulary === 'string' ? findScheme(registry, vocabulary) : undefined;
      if (scheme) formatsBySchemes.set(scheme, (formatsBySchemes.get(scheme) ?? new Set<string>()).add(name));
    }
  }
  return [...formatsBySchemes].map(([scheme, formats]) => tiedTask(registry, scheme, [...formats]));
}

function tiedTask(registry: Registry, scheme: Scheme, formats: string[]): ListedTask {
  const { name, active } = scheme;
  const isIt = (other?: string): boolean => other?.toLowerCase() === name.toLowerCase();
  const fields = formats.map((format) => `${format}.*`);
  const rule: Rule = {
    definition: { name: `x-vocabulary:${name}`, fields, vocabularies: [name], minScore: USUAL_MIN_SCORE },
    reader: new FieldReader(registry, formats),
    isTied: true,
    schemesFor: ({ vocabulary }) => (active && isIt(vocabulary) ? [scheme] : []),
    isOwn: ({ match, definition }) => definition === undefined && isIt(match?.scheme),
  };
  return taskOf(registry, rule, carriersOf(formats));
}

function taskOf(registry: Registry, rule: Rule, pass: Watch): ListedTask {
  const { definition, reader, isTied } = rule;
  const schemes = activeSchemesOf(registry, definition).map(({ name, service }) => ({ name, service }));
  return {
    key: taskKeyOf('enrichments', definition.name),
    kind: 'enrichments',
    definition: isTied ? { ...definition, tied: true } : definition,
    basis: { definition, schemes, editions: reader.editions },
    pass,
    follow: changesTo(reader.formats),
    terms: { types: TERM_CHANGES, schemes: schemes.map(({ name }) => name.toLowerCase()) },
    open: (means) => new Enricher(rule, means),
  };
}

function activeSchemesOf(registry: Registry, { vocabularies }: Enrichment): Scheme[] {
  return vocabularies.flatMap((name) => findScheme(registry, name) ?? []).filter(({ active }) => active);
}
