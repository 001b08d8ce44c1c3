import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { strictValidator } from '#libs/formats';
import { whyNotCallable } from '#libs/outside';
import { Vault } from '#libs/streams';
import {
  admitInstitution,
  datasetNameOf,
  defineSource,
  type Fault,
  faultsUnder,
  FORMAT_NAME,
  type Plugin,
  PLUGIN_KINDS,
} from '#libs/vault';
import { receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Count, Documents, InstitutionCode, Text } from '../http/fields.js';
import { mustBeName } from '../http/parameters.js';
import type { Submission } from '../http/submission.js';
import { KeptAs, MappingReference, refuseBuiltIn } from '../imports/parameters.js';

const USUAL_TIMEOUT_SECONDS = 10;

const faultsOfPlugins = strictValidator({
  type: 'array',
  maxItems: 20,
  items: {
    type: 'object',
    required: ['kind', 'url'],
    additionalProperties: false,
    properties: {
      name: { type: 'string', pattern: FORMAT_NAME.source },
      kind: { enum: [...PLUGIN_KINDS] },
      url: { type: 'string', maxLength: 2000 },
      timeoutSeconds: { type: 'number', exclusiveMinimum: 0, maximum: 300 },
    },
  },
});

export class SourceDefinition {
  @InstitutionCode({ description: 'It is registered if it is new.' })
  institution!: string;

  @Text({
    optional: true,
    maxLength: 2000,
    description: 'Of an OAI-PMH repository.',
    example: 'https://library.example/oai',
  })
  url?: string;

  @Text({ optional: true, maxLength: 200, description: 'By default `oai_dc`.' })
  metadataPrefix?: string;

  @Text({ optional: true })
  set?: string;

  @Count({ optional: true, description: 'Without it, the source is harvested only when someone asks.', example: 1440 })
  everyMinutes?: number;

  @MappingReference()
  mapping?: string;

  @KeptAs()
  as?: string;

  @Text({ optional: true, maxLength: 200 })
  dataset?: string;

  @Documents({
    optional: true,
    description: `Each is \`{kind, url, name?, timeoutSeconds?}\`, where the kind is ${PLUGIN_KINDS.join(', ')}.`,
    example: [{ kind: 'validate', url: 'http://127.0.0.1:8090/validate' }],
  })
  plugins?: (Pick<Plugin, 'kind' | 'url'> & Partial<Plugin>)[];
}

export class DefineSource extends Command<Written> {
  constructor(
    readonly caller: Caller,
    readonly name: string,
    readonly definition: Submission<SourceDefinition>,
  ) {
    super();
  }
}

@CommandHandler(DefineSource)
export class DefineSourceHandler implements ICommandHandler<DefineSource> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, name, definition }: DefineSource): Promise<Written> {
    mustBeName(name, 'a source');
    const { plugins: given = [], dataset, ...rest } = definition.accept(faultsOf(definition.draft));
    refuseBuiltIn(rest.as);
    const plugins = given.map(({ kind, url, name: own = kind, timeoutSeconds = USUAL_TIMEOUT_SECONDS }) => ({
      name: own,
      kind,
      url,
      timeoutSeconds,
    }));
    const source = { name, ...rest, dataset: dataset && datasetNameOf(dataset), plugins };

    await this.vault.changeRegistry(caller.origin, (registry) => admitInstitution(registry, source.institution));
    const outcome = await this.vault.changeRegistry(caller.origin, (registry) => defineSource(registry, source));
    return { effect: caller.registry.sources.has(name) ? 'applied' : 'created', receipt: receiptOf(name, outcome) };
  }
}

function faultsOf({ url, everyMinutes, set, metadataPrefix, plugins = [] }: Partial<SourceDefinition>): Fault[] {
  const at = (pointer: string, detail: string | false | undefined): Fault[] => (detail ? [{ pointer, detail }] : []);
  const ofShape = faultsUnder('/plugins', faultsOfPlugins(plugins));
  const names = ofShape.length > 0 ? [] : plugins.map(({ name, kind }) => name ?? kind);
  return [
    ...at(
      '/url',
      url
        ? whyNotCallable(url)
        : (everyMinutes ?? set ?? metadataPrefix) !== undefined && 'is required for a source that is harvested',
    ),
    ...at('/everyMinutes', everyMinutes === 0 && 'must be at least 1'),
    ...ofShape,
    ...names.flatMap((name, index) => [
      ...at(`/plugins/${index}/url`, whyNotCallable(plugins[index]?.url ?? '')),
      ...at(
        `/plugins/${index}/name`,
        names.indexOf(name) < index && `must be another than "${name}", which an earlier plug-in has`,
      ),
    ]),
  ];
}
