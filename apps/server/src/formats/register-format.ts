import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { BUILT_IN_PREFIX, faultsOfSchema, tiesIn } from '#libs/formats';
import { Vault } from '#libs/streams';
import { faultsUnder, findScheme, type JsonObject, registerFormat, type Registry, versionOf } from '#libs/vault';
import { type Receipt, receiptOf, type Written } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Document, FormatName, Text } from '../http/fields.js';
import type { Submission } from '../http/submission.js';

export const SCHEMA_EXAMPLE = {
  type: 'object',
  required: ['grade'],
  properties: {
    grade: { enum: ['good', 'fair', 'poor'], 'x-facet': true },
    note: { type: 'string', 'x-search': true, 'x-rdf': { path: 'P3_has_note' } },
  },
};

export const Notes = (): PropertyDecorator =>
  Text({
    optional: true,
    mayBeBlank: true,
    maxLength: 10_000,
    description: 'For people. They are public.',
    example: 'Adds the note.',
  });

export class NewFormat {
  @FormatName()
  name!: string;

  @Document({ description: 'JSON Schema, 2020-12 or draft-07, with hints for the views.', example: SCHEMA_EXAMPLE })
  schema!: JsonObject;

  @Notes()
  notes?: string;
}

export type FormatReceipt = Receipt & { readonly name: string; readonly version: number; readonly warnings?: string[] };

export class RegisterFormat extends Command<Written<FormatReceipt>> {
  constructor(
    readonly caller: Caller,
    readonly format: Submission<NewFormat>,
  ) {
    super();
  }
}

@CommandHandler(RegisterFormat)
export class RegisterFormatHandler implements ICommandHandler<RegisterFormat> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, format }: RegisterFormat): Promise<Written<FormatReceipt>> {
    const accepted = acceptFormat(format);
    const { name } = accepted;
    const outcome = await this.vault.changeRegistry(caller.origin, (registry) => registerFormat(registry, accepted));
    const { version } = versionOf(outcome.state, name);
    const receipt = {
      ...receiptOf(name, outcome),
      name,
      version,
      warnings: warningsOf(accepted.schema, outcome.state),
    };
    return { effect: outcome.events[0]?.type === 'FormatRegistered' ? 'created' : 'applied', receipt };
  }
}

export function acceptFormat(format: Submission<NewFormat>): NewFormat {
  const faults = faultsUnder('/schema', faultsOfSchema(format.draft.schema ?? {}));
  if (format.draft.name?.startsWith(BUILT_IN_PREFIX)) {
    faults.unshift({
      pointer: '/name',
      detail: `must not begin with ${BUILT_IN_PREFIX}, which marks the built-in formats`,
    });
  }
  return format.accept(faults);
}

/** A format may come before its vocabularies, so these are no faults. */
export function warningsOf(schema: JsonObject, registry: Registry): string[] | undefined {
  const warnings = tiesIn(schema).flatMap(({ pointer, vocabulary }) => {
    const scheme = findScheme(registry, vocabulary);
    const trouble = scheme ? 'is switched off' : 'is not defined';
    return scheme?.active
      ? []
      : `/schema${pointer} names "${vocabulary}", which ${trouble}. No value is checked meanwhile.`;
  });
  return warnings.length > 0 ? warnings : undefined;
}
