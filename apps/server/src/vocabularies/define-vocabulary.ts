import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { isStaffOf, mustKeepScheme } from '#libs/access';
import { strictValidator } from '#libs/formats';
import { faultsOfService } from '#libs/lookup';
import { Vault } from '#libs/streams';
import {
  type Agent,
  defineScheme,
  ENTITY_CLASSES,
  type Fault,
  faultsUnder,
  findInstitution,
  findScheme,
  Refusal,
  type Registry,
  SCHEME_NAME,
  type SchemeDefinition,
  schemeOf,
  type Service,
  SERVICE_KINDS,
  type Subclasses,
} from '#libs/vault';
import { receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Document, InstitutionCode, Text } from '../http/fields.js';
import type { Submission } from '../http/submission.js';

const TEXT = { type: 'string', maxLength: 2000 };
const faultsOfServiceShape = strictValidator({
  additionalProperties: false,
  properties: {
    preset: TEXT,
    kind: { enum: [...SERVICE_KINDS] },
    url: TEXT,
    query: { ...TEXT, maxLength: 10_000 },
    type: TEXT,
    identifierSpace: TEXT,
    seconds: { type: 'number' },
  },
});

const TERMS = {
  type: 'array',
  minItems: 1,
  maxItems: 200,
  uniqueItems: true,
  items: { type: 'string', pattern: '\\S', maxLength: 200 },
};
const faultsOfSubclasses = strictValidator({
  additionalProperties: false,
  properties: Object.fromEntries(ENTITY_CLASSES.map((kind) => [kind, TERMS])),
});

export class VocabularyDefinition {
  @Text({ optional: true, example: 'Artists' })
  title?: string;

  @Text({ optional: true, maxLength: 12_000 })
  description?: string;

  @InstitutionCode({ optional: true, description: 'Whose staff keep it. Without one, every curator does.' })
  institution?: string;

  @Document({
    optional: true,
    description: `For an outside vocabulary: \`{preset}\`, or \`{kind, url}\` where the kind is ${SERVICE_KINDS.join(' or ')}.`,
  })
  service?: Service;

  @Document({
    optional: true,
    description: "By class, the list that takes the place of the starting one. A list's first is the default.",
    example: { person: ['real person', 'saint'] },
  })
  subclasses?: Partial<Subclasses>;
}

export class DefineVocabulary extends Command<Written> {
  constructor(
    readonly caller: Caller,
    readonly name: string,
    readonly definition: Submission<VocabularyDefinition>,
  ) {
    super();
  }
}

@CommandHandler(DefineVocabulary)
export class DefineVocabularyHandler implements ICommandHandler<DefineVocabulary> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, name, definition }: DefineVocabulary): Promise<Written> {
    if (!SCHEME_NAME.test(name)) {
      const rule = 'up to 64 ASCII letters, digits or ._:- and begin with a letter or digit';
      throw new Refusal('invalid-parameter', `The name of a vocabulary must be ${rule}.`);
    }
    const accepted = definition.accept(faultsOf(definition.draft, caller.registry));
    const { title, description, institution, service, subclasses } = accepted;
    const scheme = { name, title, description, institution, service, subclasses };

    const outcome = await this.vault.changeRegistry(caller.origin, (registry) => {
      mustBeFreeToDefine(caller.agent, registry, scheme);
      return defineScheme(registry, scheme);
    });
    const isNew = outcome.events.length > 0 && !findScheme(caller.registry, name);
    return { effect: isNew ? 'created' : 'applied', receipt: receiptOf(schemeOf(outcome.state, name).name, outcome) };
  }
}

function faultsOf({ institution, service, subclasses = {} }: VocabularyDefinition, registry: Registry): Fault[] {
  const isUnknown = institution && !findInstitution(registry, institution);
  const ofShape = faultsOfServiceShape(service ?? {});
  return [
    ...(isUnknown ? [{ pointer: '/institution', detail: 'is not registered' }] : []),
    ...faultsUnder('/service', service && ofShape.length === 0 ? faultsOfService(service) : ofShape),
    ...faultsUnder('/subclasses', faultsOfSubclasses(subclasses)),
  ];
}

function mustBeFreeToDefine(agent: Agent, registry: Registry, scheme: SchemeDefinition): void {
  if (agent.role === 'admin') return;
  const known = findScheme(registry, scheme.name);
  mustKeepScheme(agent, known ?? scheme);
  if (scheme.service ?? known?.service)
    throw new Refusal(
      'forbidden',
      'The server calls the service of an outside vocabulary, so only an admin defines one.',
    );
  if (known && known.institution?.toLowerCase() !== scheme.institution?.toLowerCase()) {
    const advice = known.institution ? `Send "institution": "${known.institution}"` : 'Leave "institution" out';
    throw new Refusal('forbidden', `Only an admin may change who keeps a vocabulary. ${advice}.`);
  }
  const namesake = findInstitution(registry, scheme.name);
  if (!known && namesake && !isStaffOf(agent, namesake.code))
    throw new Refusal('forbidden', `The name "${scheme.name}" is kept for the entities of ${namesake.code}.`);
}
