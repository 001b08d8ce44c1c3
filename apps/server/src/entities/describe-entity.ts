import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustKeepScheme } from '#libs/access';
import { catalogueOf, readDescription } from '#libs/formats';
import { Vault } from '#libs/streams';
import {
  describeEntity,
  ENTITY_CLASSES,
  type EntityDescription,
  entityIdOf,
  type Fault,
  faultsUnder,
  type JsonObject,
  normaliseLocalId,
  openSchemeOf,
  partiesIn,
  Refusal,
  refuseIfMerged,
  type Scheme,
  subclassesOf,
  whyNoLocalId,
} from '#libs/vault';
import { receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Document } from '../http/fields.js';
import { refuseFaults, type Submission } from '../http/submission.js';
import { checkIfEntityMatches } from './writing.js';

export class EntityRecord {
  @Document({
    description: 'Replaces the whole description. A text may stand for a name, a note or a dating.',
    example: { class: 'person', names: ['Matejko, Jan', 'Jan Alojzy Matejko'], dating: '1838-1893' },
  })
  description!: JsonObject;
}

export class DescribeEntity extends Command<Written> {
  constructor(
    readonly caller: Caller,
    readonly name: { scheme: string; localId: string },
    readonly record: Submission<EntityRecord>,
    readonly conditions: { ifMatch?: string; ifNoneMatch?: string },
  ) {
    super();
  }
}

@CommandHandler(DescribeEntity)
export class DescribeEntityHandler implements ICommandHandler<DescribeEntity> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, name, record, conditions }: DescribeEntity): Promise<Written> {
    const scheme = openSchemeOf(caller.registry, name.scheme);
    mustKeepScheme(caller.agent, scheme);
    const whyNot = whyNoLocalId(name.localId);
    if (whyNot) throw new Refusal('invalid', `The local ID ${whyNot}.`);

    const id = entityIdOf(scheme.name, name.localId);
    const before = (await this.vault.entities.load(id))?.description;
    const sent = record.draft.description ?? record.accept().description;
    const { description, faults } = readDescription(sent, catalogueOf(caller.registry), subclassesOf(scheme));
    record.with(faultsUnder('/description', faults)).accept(faultsOfSubclass(description, scheme, before));
    refuseFaults(await this.unknownParties(description, before));

    const outcome = await this.vault.entities.execute(id, caller.origin, (entity) => {
      checkIfEntityMatches(entity, conditions.ifMatch);
      if (entity && conditions.ifNoneMatch === '*') throw new Refusal('stale-revision', 'The entity exists already.');
      if (entity) refuseIfMerged(entity);
      return describeEntity(entity, { scheme: scheme.name, localId: normaliseLocalId(name.localId), description });
    });
    return {
      effect: outcome.events[0]?.type === 'EntityRegistered' ? 'created' : 'applied',
      receipt: receiptOf(id, outcome),
    };
  }

  /** An import may have named one that has yet to come, so only those that are new here must exist. */
  private async unknownParties(description: EntityDescription, before?: EntityDescription): Promise<Fault[]> {
    const known = new Set(partiesIn(before ?? {}).map(({ part }) => part.entity));
    const faults: Fault[] = [];
    for (const { pointer, part } of partiesIn(description)) {
      if (!part.entity || known.has(part.entity)) continue;
      if (await this.vault.entities.glance(part.entity)) known.add(part.entity);
      else faults.push({ pointer: `/description${pointer}/entity`, detail: 'is the ID of no entity' });
    }
    return faults;
  }
}

/** An entity may keep a subclass that an import gave it, or that has since left the list. */
function faultsOfSubclass(description: EntityDescription, scheme: Scheme, before?: EntityDescription): Fault[] {
  const { class: kind, subclass } = description;
  if (!ENTITY_CLASSES.includes(kind) || (kind === before?.class && subclass === before.subclass)) return [];
  const listed = subclassesOf(scheme)[kind];
  const detail = `must be one of ${listed.join(', ')}, or be added to the subclasses of "${scheme.name}"`;
  return listed.includes(subclass) ? [] : [{ pointer: '/description/subclass', detail }];
}
