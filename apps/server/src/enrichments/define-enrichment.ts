import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { ApiProperty } from '@nestjs/swagger';
import { Proposers, USUAL_MIN_SCORE } from '#libs/proposers';
import { Vault } from '#libs/streams';
import {
  defineEnrichment,
  ENTITY_CLASSES,
  type EntityClass,
  type Fault,
  faultsUnder,
  findScheme,
  type Registry,
} from '#libs/vault';
import { receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { TextList } from '../http/fields.js';
import { mustBeName } from '../http/parameters.js';
import type { Submission } from '../http/submission.js';
import { faultsOfScope, institutionMeant, mustSteer, namesValidator, Whose } from './definitions.js';

const faultsOfNames = namesValidator(50);
const faultsOfClasses = namesValidator(ENTITY_CLASSES.length, { enum: [...ENTITY_CLASSES] });

export class EnrichmentDefinition {
  @Whose()
  institution?: string;

  @TextList({ description: 'Core fields, and properties of formats as `format.property`.', example: ['creator'] })
  fields!: string[];

  @TextList({ description: 'Each value is matched against each.', example: ['artists'] })
  vocabularies!: string[];

  @TextList({
    optional: true,
    description: `Only entities of these: ${ENTITY_CLASSES.join(', ')}.`,
    example: ['person'],
  })
  classes?: EntityClass[];

  @ApiProperty({ type: Number, required: false, minimum: 0, maximum: 1, default: USUAL_MIN_SCORE, example: 0.8 })
  minScore?: number;
}

export class DefineEnrichment extends Command<Written> {
  constructor(
    readonly caller: Caller,
    readonly name: string,
    readonly definition: Submission<EnrichmentDefinition>,
  ) {
    super();
  }
}

@CommandHandler(DefineEnrichment)
export class DefineEnrichmentHandler implements ICommandHandler<DefineEnrichment> {
  constructor(
    private readonly vault: Vault,
    private readonly proposers: Proposers,
  ) {}

  async execute({ caller: { agent, origin, registry }, name, definition }: DefineEnrichment): Promise<Written> {
    mustBeName(name, 'an enrichment');
    const institution = institutionMeant(agent, definition.draft.institution);
    mustSteer(agent, institution);
    const { minScore = USUAL_MIN_SCORE, ...given } = definition.accept(faultsOf(registry, definition.draft));
    const enrichment = { ...given, name, institution, minScore };

    const outcome = await this.vault.changeRegistry(origin, (current) => defineEnrichment(current, enrichment));
    this.proposers.wake();
    return { effect: registry.enrichments.has(name) ? 'applied' : 'created', receipt: receiptOf(name, outcome) };
  }
}

function faultsOf(registry: Registry, draft: Partial<EnrichmentDefinition>): Fault[] {
  const { vocabularies, classes, minScore = USUAL_MIN_SCORE } = draft;
  const isScore = typeof minScore === 'number' && minScore >= 0 && minScore <= 1;
  return [
    ...faultsOfScope(registry, draft, faultsOfNames),
    ...faultsUnder(
      '/vocabularies',
      faultsOfNames(vocabularies, (names) => faultsOfVocabularies(registry, names)),
    ),
    ...faultsUnder('/classes', faultsOfClasses(classes)),
    ...(isScore ? [] : [{ pointer: '/minScore', detail: 'must be a number from 0 to 1' }]),
  ];
}

function faultsOfVocabularies(registry: Registry, names: readonly string[]): Fault[] {
  return names.flatMap((name, index) => {
    const scheme = findScheme(registry, name);
    const why = scheme ? 'is switched off' : 'is no vocabulary of this vault';
    return scheme?.active ? [] : [{ pointer: `/${index}`, detail: `names "${name}", which ${why}` }];
  });
}
