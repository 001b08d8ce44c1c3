import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { catalogueOf } from '#libs/formats';
import { Projector } from '#libs/projector';
import { Vault } from '#libs/streams';
import { registerFormat, type Registry } from '#libs/vault';
import type { Submission } from '../http/submission.js';
import { acceptFormat, type FormatReceipt, type NewFormat, warningsOf } from './register-format.js';
import { storedIn } from './stored-annotations.js';
import { Trial, type TrialReport } from './trial.js';

export type DryRun = TrialReport & Pick<FormatReceipt, 'name' | 'version' | 'warnings'> & { readonly dryRun: true };

export class TryFormat extends Query<DryRun> {
  constructor(
    readonly registry: Registry,
    readonly format: Submission<NewFormat>,
  ) {
    super();
  }
}

@QueryHandler(TryFormat)
export class TryFormatHandler implements IQueryHandler<TryFormat> {
  constructor(
    private readonly vault: Vault,
    private readonly projector: Projector,
  ) {}

  async execute({ registry, format }: TryFormat): Promise<DryRun> {
    const { name, schema } = acceptFormat(format);
    const trial = new Trial(name, schema, catalogueOf(registry), registry.baseUrl);
    for await (const stored of storedIn(name, await this.projector.carriersOf(name, 'all'), this.vault))
      trial.add(stored);

    const isNew = registerFormat(registry, { name, schema }).length > 0;
    const version = (registry.formats.get(name)?.length ?? 0) + Number(isNew);
    return { name, version, dryRun: true, warnings: warningsOf(schema, registry), ...(await trial.report()) };
  }
}
