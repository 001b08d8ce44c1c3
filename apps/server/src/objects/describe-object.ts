import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustWriteFor, withoutMatches } from '#libs/access';
import { catalogueOf, readCore } from '#libs/formats';
import { Vault } from '#libs/streams';
import {
  addDataset,
  datasetNameOf,
  describeObject,
  faultsUnder,
  institutionOf,
  type JsonObject,
  normaliseLocalId,
  objectIdOf,
  Refusal,
  whyNoLocalId,
} from '#libs/vault';
import { receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Document, Text } from '../http/fields.js';
import type { Submission } from '../http/submission.js';
import { checkIfMatch } from './if-match.js';
import { sightOf } from './representations.js';

export class Description {
  @Document({
    description: 'Replaces the whole core. A text or a single value may stand for a list.',
    example: { title: { value: 'Widok portu o świcie', lang: 'pl' }, date: 'c.1895', subject: ['harbour', 'dawn'] },
  })
  core!: JsonObject;

  @Text({
    optional: true,
    maxLength: 200,
    description: 'Added to the institution if new. Left out, it stays as it is.',
    example: 'Paintings',
  })
  dataset?: string;
}

export class DescribeObject extends Command<Written> {
  constructor(
    readonly caller: Caller,
    readonly name: { code: string; localId: string },
    readonly description: Submission<Description>,
    readonly conditions: { ifMatch?: string; ifNoneMatch?: string },
  ) {
    super();
  }
}

@CommandHandler(DescribeObject)
export class DescribeObjectHandler implements ICommandHandler<DescribeObject> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, name, description, conditions }: DescribeObject): Promise<Written> {
    const { code: institution, datasets } = institutionOf(caller.registry, name.code);
    mustWriteFor(caller.agent, institution);
    const whyNot = whyNoLocalId(name.localId);
    if (whyNot) throw new Refusal('invalid', `The local ID ${whyNot}.`);

    const { core, faults } = readCore(description.draft.core ?? {}, catalogueOf(caller.registry));
    const accepted = description.accept(faultsUnder('/core', faults));
    const dataset = accepted.dataset && datasetNameOf(accepted.dataset);

    const id = objectIdOf(institution, name.localId);
    const outcome = await this.vault.objects.execute(id, caller.origin, (object) => {
      checkIfMatch(object, conditions.ifMatch);
      if (object && conditions.ifNoneMatch === '*') throw new Refusal('stale-revision', 'The object exists already.');
      const matches = object
        ? sightOf(caller, object)
            .matchesOf(object)
            .map(({ match }) => match)
        : [];
      const own = withoutMatches(core, object?.core ?? {}, matches, caller.registry.baseUrl);
      return describeObject(object, { institution, localId: normaliseLocalId(name.localId), dataset, core: own });
    });
    // Only now, so that a refused write leaves nothing behind.
    if (dataset && !datasets.has(dataset)) {
      await this.vault.changeRegistry(caller.origin, (registry) => addDataset(registry, { institution, dataset }));
    }
    return {
      effect: outcome.events[0]?.type === 'ObjectRegistered' ? 'created' : 'applied',
      receipt: receiptOf(id, outcome),
    };
  }
}
