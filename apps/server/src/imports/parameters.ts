import { BUILT_IN_PREFIX } from '#libs/formats';
import { FILES_FORMAT } from '#libs/importer';
import { FORMAT_NAMES } from '#libs/readers';
import { CORE_FIELDS, datasetNameOf, ENTITY_CLASSES, type HarvestMark, type ImportOptions, Refusal } from '#libs/vault';
import { FormatName, Instant, InstitutionCode, OneOf, Switch, Text, Texts } from '../http/fields.js';

export const MappingReference = (): PropertyDecorator =>
  Text({
    optional: true,
    maxLength: 120,
    description: 'A stored mapping: `name`, or `name@2` for an earlier version.',
  });

export const KeptAs = (): PropertyDecorator =>
  FormatName({
    optional: true,
    description:
      "The format of the kept records. By default a standard's own, or `table-`, `json-` or `xml-` and the code in lower case.",
    example: 'inventory',
  });

/** How a file is read. */
export class ReadingParameters {
  @OneOf([...FORMAT_NAMES, FILES_FORMAT], {
    optional: true,
    description: 'By default it is told from the content. `files` makes an object of each file, whatever its kind.',
  })
  format?: string;

  @Text({
    optional: true,
    maxLength: 40,
    description: 'For a file whose encoding cannot be told, such as `windows-1250`.',
  })
  encoding?: string;

  @Text({ optional: true, maxLength: 200, description: "A workbook's sheet, by name or by number from 1." })
  sheet?: string;

  @MappingReference()
  mapping?: string;
}

/** How its records are taken in. */
export class IntakeParameters extends ReadingParameters {
  @Text({ optional: true, description: 'The column of the local IDs.', example: 'number' })
  idColumn?: string;

  @Texts(/^[^=]+=./, `FIELD=COLUMN, where FIELD is one of ${CORE_FIELDS.join(', ')}, or a field of an entity`, {
    description: '`FIELD=COLUMN`: a column that fills a core field, or a field of an entity.',
    example: ['title=name'],
  })
  map: string[] = [];

  @Text({
    optional: true,
    mayBeBlank: true,
    maxLength: 10,
    description: 'Makes a list of each cell that holds it.',
    example: '|',
  })
  split?: string;

  @KeptAs()
  as?: string;

  @Text({ optional: true, maxLength: 200 })
  dataset?: string;

  @InstitutionCode({
    optional: true,
    description:
      "The vocabulary that entities go to, which is made if it is new. By default the institution's own. With it, a table's rows are entities.",
    example: undefined,
  })
  scheme?: string;

  @OneOf(ENTITY_CLASSES, { optional: true, description: "What a table's rows are, which makes them entities." })
  class?: string;

  @Switch({
    description:
      'Whether the file is the whole scheme, so that imported terms which it lacks are deprecated. By default only SKOS is.',
  })
  supersede?: boolean;

  @Switch({ description: 'Writes nothing, and answers with what would be created and changed.' })
  dryRun?: boolean;
}

export const FileName = (): PropertyDecorator =>
  Text({
    optional: true,
    description: 'What the file is called in messages and in the history.',
    example: 'objects.csv',
  });

export class ImportParameters extends IntakeParameters {
  @InstitutionCode({
    optional: true,
    description: 'It is registered if it is new and an admin imports. With `scheme`, it may be left out.',
  })
  institution?: string;

  @Text({
    optional: true,
    maxLength: 200,
    description: "The scheme's title. By default it keeps its own, or takes the file's.",
  })
  title?: string;

  @FileName()
  fileName = 'upload';

  @Text({ optional: true, maxLength: 100, description: 'A stored source, whose settings and plug-ins apply.' })
  source?: string;

  @Text({
    optional: true,
    maxLength: 4000,
    description: 'From a harvester: the name of the list that the pages are of.',
  })
  harvestList?: string;

  @Instant('first', { description: "From a harvester: the repository's time when it began the list." })
  harvestBegunAt?: string;

  @Instant('first', { description: 'From a harvester: the `from` of the list.' })
  harvestFrom?: string;

  @Text({ optional: true, maxLength: 4000, description: 'From a harvester: the resumption token of the next page.' })
  harvestToken?: string;
}

export function refuseBuiltIn(as: string | undefined): void {
  if (as?.startsWith(BUILT_IN_PREFIX))
    throw new Refusal('invalid-parameter', `as must not begin with ${BUILT_IN_PREFIX}.`);
}

export function optionsIn({
  format,
  encoding,
  sheet,
  idColumn,
  map: pairs,
  split,
  as,
  dataset,
  scheme,
  class: entityClass,
  supersede,
}: IntakeParameters): ImportOptions {
  refuseBuiltIn(as);
  const map = pairs.map((pair) => ({
    field: pair.slice(0, pair.indexOf('=')),
    column: pair.slice(pair.indexOf('=') + 1),
  }));
  return {
    format,
    encoding,
    sheet,
    idColumn,
    map: map.length > 0 ? map : undefined,
    split,
    as,
    dataset: dataset && datasetNameOf(dataset),
    scheme,
    class: entityClass,
    supersede,
  };
}

export function harvestMarkIn(parameters: ImportParameters): HarvestMark | undefined {
  const { harvestList: list, harvestBegunAt: begunAt, harvestFrom: from, harvestToken: token } = parameters;
  if (list && !begunAt) throw new Refusal('invalid-parameter', 'harvestList needs harvestBegunAt beside it.');
  return list && begunAt ? { list, begunAt, from, token } : undefined;
}
