import type { Originals } from '#libs/originals';
import { DeliveredFile, type Source, type SourceRecord } from '#libs/readers';
import {
  findInstitution,
  type ImportOptions,
  type ImportPlan,
  type ImportRun,
  mappingOf,
  Refusal,
  type Registry,
  sourceOf,
} from '#libs/vault';

export interface ImportRequest extends Pick<ImportPlan, 'fileName' | 'harvest'> {
  readonly agent: string;
  /** It is registered if it is new. */
  readonly institution: string;
  readonly options: ImportOptions;
  /** `name` or `name@version`. */
  readonly mapping?: string;
  /** A stored source, whose plug-ins apply, and whose settings stand in for those that are left out. */
  readonly source?: string;
}

/** What is to be done with a file, with every name resolved. */
export type Order = Pick<
  ImportPlan,
  'institution' | 'fileName' | 'asked' | 'mapping' | 'source' | 'harvest' | 'redoes'
>;

export interface Content {
  readonly source: Source;
  readonly bytes: number;
}

const namesColumns = ({ idColumn, map, split }: ImportOptions): boolean => !!(idColumn ?? map ?? split);

export function orderOf(registry: Registry, request: ImportRequest): Order {
  const { fileName, options, harvest } = request;
  const institution = findInstitution(registry, request.institution)?.code ?? request.institution;
  const source = request.source === undefined ? undefined : sourceOf(registry, request.source);
  if (source && source.institution !== institution)
    throw new Refusal('invalid-parameter', `The source "${source.name}" is not one of ${institution}.`);
  if (request.mapping && namesColumns(options))
    throw new Refusal(
      'invalid-parameter',
      'A mapping says what the ID and the fields are and what is split, so give none of those beside it.',
    );

  const reference = request.mapping ?? (namesColumns(options) ? undefined : source?.mapping);
  const mapping = reference === undefined ? undefined : mappingOf(registry, institution, reference);
  return {
    institution,
    fileName,
    asked: { ...options, as: options.as ?? source?.as, dataset: options.dataset ?? source?.dataset },
    mapping: mapping && { name: mapping.name, version: mapping.version },
    source: source && { name: source.name, plugins: source.plugins },
    harvest,
  };
}

export type Amendments = Pick<ImportRequest, 'agent' | 'options' | 'mapping'>;

/** As the run was asked, by today's version of its mapping and its source, save for what is now asked otherwise. */
export function orderToRedo(registry: Registry, id: string, run: ImportRun, amendments: Amendments): Order {
  const given = Object.fromEntries(Object.entries(amendments.options).filter(([, value]) => value !== undefined));
  const mapping = amendments.mapping ?? (namesColumns(given) ? undefined : run.mapping?.name);
  const earlier = mapping ? { ...run.asked, idColumn: undefined, map: undefined, split: undefined } : run.asked;
  const isStillThere = registry.sources.get(run.source?.name ?? '')?.institution === run.institution;
  const { institution, fileName } = run;
  const source = isStillThere ? run.source?.name : undefined;
  const request = {
    agent: amendments.agent,
    institution,
    fileName,
    options: { ...earlier, ...given },
    mapping,
    source,
  };
  return { ...orderOf(registry, request), redoes: { id, deliveredAt: deliveredAtOf(run) } };
}

/** When its file first came. */
export const deliveredAtOf = (run: ImportRun): string => run.redoes?.deliveredAt ?? run.startedAt;

export function fileOf(content: Content, order: Order, registry: Registry, originals: Originals): DeliveredFile {
  const stored =
    order.mapping && mappingOf(registry, order.institution, `${order.mapping.name}@${order.mapping.version}`);
  return new DeliveredFile(content, { ...order.asked, mapping: stored?.mapping }, () => originals.scratch());
}

/** The format in which a record is kept. One of the institution's own design gets a name of the institution's. */
export function keptFormatOf({ format }: SourceRecord, { institution, asked }: Order): string {
  return (
    asked.as ??
    (format.startsWith('hv-') ? format : `${format}-${institution.toLowerCase().replace(/[^a-z0-9_-]/g, '_')}`)
  );
}
