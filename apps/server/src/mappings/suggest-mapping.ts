import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { mustWriteFor } from '#libs/access';
import { Importer } from '#libs/importer';
import type { Suggestion } from '#libs/readers';
import type { Caller } from '../http/authentication.js';
import { FileName, ReadingParameters } from '../imports/parameters.js';

export class SampleParameters extends ReadingParameters {
  @FileName()
  fileName = 'sample';
}

export class SuggestMapping extends Query<Suggestion> {
  constructor(
    readonly caller: Caller,
    readonly institution: string,
    readonly parameters: SampleParameters,
    readonly sample: AsyncIterable<Buffer>,
  ) {
    super();
  }
}

@QueryHandler(SuggestMapping)
export class SuggestMappingHandler implements IQueryHandler<SuggestMapping> {
  constructor(private readonly importer: Importer) {}

  async execute({ caller, institution, parameters, sample }: SuggestMapping): Promise<Suggestion> {
    mustWriteFor(caller.agent, institution);
    const { fileName, mapping, format, encoding, sheet } = parameters;
    const options = { format, encoding, sheet };
    return this.importer.suggest(sample, { agent: caller.agent.id, institution, fileName, mapping, options });
  }
}
