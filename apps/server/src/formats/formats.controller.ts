import { Controller, Get, Param, Patch, Post, Query, Res } from '@nestjs/common';
import { CommandBus, QueryBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { type Page, pageThrough } from '#libs/paging';
import { isActive, type JsonObject, type RegisteredFormat, versionOf } from '#libs/vault';
import { answer } from '../http/answers.js';
import { Allow, type Caller, TheCaller, TheVisitor, type Visitor } from '../http/authentication.js';
import { Switch, Whole } from '../http/fields.js';
import { Documented, EXAMPLE, listExample, receiptExample } from '../http/openapi.js';
import { FormatNamePipe, ListParameters } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { AmendFormat, Amendment } from './amend-format.js';
import { DraftFormat } from './draft-format.js';
import { type HeldAnnotation, ListHeld } from './list-held.js';
import { type FormatReceipt, NewFormat, RegisterFormat, SCHEMA_EXAMPLE } from './register-format.js';
import { type DryRun, TryFormat } from './try-format.js';

class VersionChoice {
  @Whole(1, 2 ** 31 - 1, { description: 'Left out, the newest.' })
  version?: number;
}

class Registration {
  @Switch({ description: 'Write nothing, and report what it would do to the stored annotations.' })
  dryRun?: boolean;
}

export type FormatJson = Pick<RegisteredFormat, 'name' | 'version' | 'registeredAt' | 'notes' | 'schema'> & {
  readonly active: boolean;
};

const FORMAT: FormatJson = {
  name: 'condition',
  version: 1,
  active: true,
  registeredAt: EXAMPLE.time,
  notes: 'For surveys.',
  schema: SCHEMA_EXAMPLE,
};
const RECEIPT: FormatReceipt = { ...receiptExample('condition'), name: 'condition', version: 1 };
const HELD: HeldAnnotation = {
  id: EXAMPLE.annotation,
  object: EXAMPLE.object,
  institution: 'MNK',
  localId: 'XII-209',
  reasons: [{ pointer: '/grade', detail: 'is required' }],
};

function formatJson(format: RegisteredFormat): FormatJson {
  const { name, version, registeredAt, notes, schema } = format;
  return { name, version, active: isActive(format), registeredAt, notes, schema };
}

@ApiTags('Formats')
@Controller('v1/formats')
export class FormatsController {
  constructor(
    private readonly commands: CommandBus,
    private readonly queries: QueryBus,
  ) {}

  @Post()
  @Allow('admin')
  @Documented('Register a format, or its next version', {
    description: 'It applies to new annotations at once. The views show the stored ones after a replay.',
    statuses: { 201: 'A new version.', 200: 'The newest version has this schema already, or it is a dry run.' },
    example: RECEIPT,
  })
  async register(
    @TheCaller() caller: Caller,
    @Submitted(NewFormat) format: Submission<NewFormat>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Query() { dryRun }: Registration,
  ): Promise<FormatReceipt | DryRun> {
    if (dryRun) {
      reply.status(200);
      return this.queries.execute(new TryFormat(caller.registry, format));
    }
    return answer(reply, await this.commands.execute(new RegisterFormat(caller, format)));
  }

  @Get()
  @Documented('List the newest version of each format', { example: listExample(FORMAT) })
  list(@TheVisitor() { registry }: Visitor, @Query() paging: ListParameters): Page<FormatJson> {
    return pageThrough(
      [...registry.formats.values()].flatMap((versions) => versions.slice(-1)).map(formatJson),
      paging,
    );
  }

  @Get(':name')
  @Documented('Read a format', { example: FORMAT })
  read(
    @TheVisitor() { registry }: Visitor,
    @Param('name') name: string,
    @Query() { version }: VersionChoice,
  ): FormatJson {
    return formatJson(versionOf(registry, name, version));
  }

  @Get(':name/versions')
  @Documented('List the versions of a format', { example: listExample(FORMAT) })
  versions(
    @TheVisitor() { registry }: Visitor,
    @Param('name') name: string,
    @Query() paging: ListParameters,
  ): Page<FormatJson> {
    const versions = registry.formats.get(versionOf(registry, name).name) ?? [];
    return pageThrough(versions.map(formatJson), paging);
  }

  @Patch(':name/versions/:version')
  @Allow('admin')
  @Documented('Deactivate or reactivate a version, or give it notes', { example: RECEIPT })
  amend(
    @TheCaller() caller: Caller,
    @Param('name') name: string,
    @Param('version') version: string,
    @Submitted(Amendment) amendment: Submission<Amendment>,
  ): Promise<FormatReceipt> {
    return this.commands.execute(new AmendFormat(caller, { name, version: Number(version) }, amendment));
  }

  @Get(':name/held')
  @Allow('admin', 'archivist')
  @Documented('List the held annotations of a format, with the reasons', { example: listExample(HELD) })
  held(
    @TheCaller() { registry }: Caller,
    @Param('name', FormatNamePipe) name: string,
    @Query() paging: ListParameters,
  ): Promise<Page<HeldAnnotation>> {
    return this.queries.execute(new ListHeld(registry, name, paging));
  }

  @Get(':name/draft')
  @Allow('admin')
  @Documented('Draft a schema from the held annotations', { example: SCHEMA_EXAMPLE })
  draft(@TheCaller() { registry }: Caller, @Param('name', FormatNamePipe) name: string): Promise<JsonObject> {
    return this.queries.execute(new DraftFormat(registry, name));
  }
}
