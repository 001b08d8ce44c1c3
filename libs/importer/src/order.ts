import type { Originals } from '#libs/originals';
import { DeliveredFile, keptFormatOf, type Source, type SourceRecord } from '#libs/readers';
import {
  CORE_FIELDS,
  findInstitution,
  findScheme,
  type ImportOptions,
  type ImportPlan,
  type ImportRun,
  mappingOf,
  Refusal,
  type Registry,
  sourceOf,
} from '#libs/vault';

export interface ImportRequest extends Pick<ImportPlan, 'fileName' | 'harvest' | 'window'> {
  readonly agent: string;
  /** It is registered if it is new. A file for a named scheme needs none. */
  readonly institution?: string;
  /** Of the scheme. By default it keeps its own, or takes the file's. */
  readonly title?: string;
  readonly options: ImportOptions;
  /** `name` or `name@version`. */
  readonly mapping?: string;
  /** A stored source, whose plug-ins apply, and whose settings stand in for those that are left out. */
  readonly source?: string;
}

/** What is to be done with a file, with every name resolved. */
export type Order = Pick<
  ImportPlan,
  'institution' | 'fileName' | 'asked' | 'mapping' | 'source' | 'harvest' | 'window' | 'redoes'
>;

export interface Content {
  readonly source: Source;
  readonly bytes: number;
}

const namesColumns = ({ idColumn, map, split }: ImportOptions): boolean => !!(idColumn ?? map ?? split);

export function orderOf(registry: Registry, request: ImportRequest): Order {
  const { fileName, options, harvest, window } = request;
  checkOptions(request);
  const institution =
    request.institution && (findInstitution(registry, request.institution)?.code ?? request.institution);
  const scheme = options.scheme && (findScheme(registry, options.scheme)?.name ?? options.scheme);
  const source = request.source === undefined ? undefined : sourceOf(registry, request.source);
  if (source && source.institution !== institution)
    throw new Refusal('invalid-parameter', `The source "${source.name}" is not one of ${institution}.`);
  if (request.mapping && namesColumns(options))
    throw new Refusal(
      'invalid-parameter',
      'A mapping says what the ID and the fields are and what is split, so give none of those beside it.',
    );

  const reference = request.mapping ?? (namesColumns(options) ? undefined : source?.mapping);
  const mapping = reference === undefined ? undefined : mappingOf(registry, institution ?? '', reference);
  return {
    institution,
    fileName,
    asked: { ...options, scheme, as: options.as ?? source?.as, dataset: options.dataset ?? source?.dataset },
    mapping: mapping && { name: mapping.name, version: mapping.version },
    source: source && { name: source.name, plugins: source.plugins },
    harvest,
    window,
  };
}

function checkOptions({ institution, options, mapping, source, harvest, title }: ImportRequest): void {
  const refuse = (message: string): never => {
    throw new Refusal('invalid-parameter', message);
  };
  const { scheme, supersede, map = [], as, dataset } = options;
  if (!institution && !scheme) refuse('Name an institution, or a scheme if the file is a vocabulary.');
  for (const [name, value] of Object.entries({ mapping, source, harvest, as, dataset }))
    if (value && !institution) refuse(`${name} needs an institution beside it.`);
  for (const [name, value] of Object.entries({ supersede, title }))
    if (value && !scheme) refuse(`${name} needs a scheme beside it.`);
  if (supersede && harvest) refuse('A harvest brings a part of its list at a time, so it cannot supersede.');
  // The reader of tables knows the fields of an entity.
  const strange =
    scheme || options.class ? undefined : map.find(({ field }) => !CORE_FIELDS.some((each) => each === field));
  if (strange)
    refuse(`map must be FIELD=COLUMN, where FIELD is one of ${CORE_FIELDS.join(', ')}, and not "${strange.field}".`);
}

/** The scheme that a file's entities go to, should it have any. */
export const schemeNameOf = ({ asked, institution = '' }: Pick<Order, 'asked' | 'institution'>): string =>
  asked.scheme ?? institution;

export type Amendments = Pick<ImportRequest, 'agent' | 'options' | 'mapping'>;

/** As the run was asked, by today's version of its mapping and its source, save for what is now asked otherwise. */
export function orderToRedo(registry: Registry, id: string, run: ImportRun, amendments: Amendments): Order {
  const given = Object.fromEntries(Object.entries(amendments.options).filter(([, value]) => value !== undefined));
  const mapping = amendments.mapping ?? (namesColumns(given) ? undefined : run.mapping?.name);
  const earlier = mapping ? { ...run.asked, idColumn: undefined, map: undefined, split: undefined } : run.asked;
  const isStillThere = !!run.source && registry.sources.get(run.source.name)?.institution === run.institution;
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
    order.mapping && mappingOf(registry, order.institution ?? '', `${order.mapping.name}@${order.mapping.version}`);
  const scheme = order.asked.class ? schemeNameOf(order) : order.asked.scheme;
  return new DeliveredFile(content, { ...order.asked, scheme, mapping: stored?.mapping }, () => originals.scratch());
}

export function formatKeptIn(record: SourceRecord, { institution = '', asked }: Order): string {
  return asked.as ?? keptFormatOf(record, institution);
}
