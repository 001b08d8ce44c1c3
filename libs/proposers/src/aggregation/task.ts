import type { Aggregation, Registry } from '#libs/vault';
import { FieldReader, formatsOf } from '../fields.js';
import { type ListedTask, taskKeyOf } from '../task.js';
import { changesTo, objectsOf } from '../watches.js';
import { Aggregator } from './aggregator.js';

/** Whoever is given the proposals, any object may be a target. */
export function aggregationTask(registry: Registry, definition: Aggregation): ListedTask {
  const { baseUrl } = registry;
  const reader = new FieldReader(registry, formatsOf(definition.fields));
  return {
    key: taskKeyOf('aggregations', definition.name),
    kind: 'aggregations',
    definition,
    basis: { definition, baseUrl, editions: reader.editions },
    pass: objectsOf(),
    follow: changesTo(reader.formats, ['LinkStated', 'LinkEnded']),
    terms: { types: ['EntityMerged', 'EntityRestored'] },
    open: (means) => new Aggregator(definition, reader, baseUrl, means),
  };
}
