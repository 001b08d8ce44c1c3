import { Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { type Page, pageThrough } from '#libs/paging';
import { Refusal, type RegisteredFormat } from '#libs/vault';
import { answer } from '../http/answers.js';
import { Allow, type Caller, TheCaller, TheVisitor, type Visitor } from '../http/authentication.js';
import { Whole } from '../http/fields.js';
import { Documented, EXAMPLE, listExample, receiptExample } from '../http/openapi.js';
import { ListParameters } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { type FormatReceipt, NewFormat, RegisterFormat, SCHEMA_EXAMPLE } from './register-format.js';

class VersionChoice {
  @Whole(1, 2 ** 31 - 1, { description: 'Left out, the newest.' })
  version?: number;
}

type FormatJson = Pick<RegisteredFormat, 'name' | 'version' | 'registeredAt' | 'schema'>;

const FORMAT: FormatJson = { name: 'condition', version: 1, registeredAt: EXAMPLE.time, schema: SCHEMA_EXAMPLE };
const formatJson = ({ name, version, registeredAt, schema }: RegisteredFormat): FormatJson => ({
  name,
  version,
  registeredAt,
  schema,
});

@ApiTags('Formats')
@Controller('v1/formats')
export class FormatsController {
  constructor(private readonly commands: CommandBus) {}

  @Post()
  @Allow('admin')
  @Documented('Register a format, or its next version', {
    description: 'It applies to new annotations at once. The views show the stored ones after a replay.',
    statuses: { 201: 'A new version.', 200: 'The newest version has this schema already.' },
    example: { ...receiptExample('condition'), name: 'condition', version: 1 },
  })
  async register(
    @TheCaller() caller: Caller,
    @Submitted(NewFormat) format: Submission<NewFormat>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<FormatReceipt> {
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
    @Query() { version = 0 }: VersionChoice,
  ): FormatJson {
    const format = registry.formats.get(name)?.at(version - 1);
    if (!format) throw new Refusal('not-found', 'There is no such format, or no such version of it.');
    return formatJson(format);
  }
}
