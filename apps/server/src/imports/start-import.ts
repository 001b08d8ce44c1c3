import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustWriteFor } from '#libs/access';
import { BUILT_IN_PREFIX } from '#libs/formats';
import { Importer } from '#libs/importer';
import { FORMAT_NAMES } from '#libs/readers';
import { CORE_FIELDS, datasetNameOf, Refusal } from '#libs/vault';
import type { Receipt } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { FormatName, InstitutionCode, OneOf, Text, Texts } from '../http/fields.js';

export class ImportParameters {
  @InstitutionCode({ description: 'It is registered if it is new and an admin imports.' })
  institution!: string;

  @Text({
    optional: true,
    description: 'What the file is called in messages and in the history.',
    example: 'objects.csv',
  })
  fileName = 'upload';

  @OneOf(FORMAT_NAMES, { optional: true })
  format?: string;

  @Text({ optional: true, description: 'The column of the local IDs.', example: 'number' })
  idColumn?: string;

  @Texts(new RegExp(`^(${CORE_FIELDS.join('|')})=.`), `FIELD=COLUMN, where FIELD is one of ${CORE_FIELDS.join(', ')}`, {
    description: '`FIELD=COLUMN`: a column that fills a core field.',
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

  @FormatName({
    optional: true,
    description: 'The format of the kept records. By default, `table-` and the code in lower case.',
    example: 'inventory',
  })
  as?: string;

  @Text({
    optional: true,
    maxLength: 40,
    description: 'For a file that is neither UTF-8 nor UTF-16, such as `windows-1250`.',
  })
  encoding?: string;

  @Text({ optional: true, maxLength: 200 })
  dataset?: string;
}

export class StartImport extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly parameters: ImportParameters,
    readonly file: AsyncIterable<Buffer>,
  ) {
    super();
  }
}

@CommandHandler(StartImport)
export class StartImportHandler implements ICommandHandler<StartImport> {
  constructor(private readonly importer: Importer) {}

  async execute({ caller, parameters, file }: StartImport): Promise<Receipt> {
    const { institution, fileName, format, idColumn, split, as, encoding } = parameters;
    mustWriteFor(caller.agent, institution);
    if (as?.startsWith(BUILT_IN_PREFIX))
      throw new Refusal('invalid-parameter', `as must not begin with ${BUILT_IN_PREFIX}.`);

    const map = parameters.map.map((pair) => ({
      field: pair.slice(0, pair.indexOf('=')),
      column: pair.slice(pair.indexOf('=') + 1),
    }));
    const dataset = parameters.dataset && datasetNameOf(parameters.dataset);
    const request = {
      agent: caller.agent.id,
      institution,
      fileName,
      format,
      idColumn,
      map,
      split,
      as,
      encoding,
      dataset,
    };
    return { ...(await this.importer.start(file, request)), changed: true };
  }
}
