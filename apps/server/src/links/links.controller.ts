import { Controller, Delete, Headers, Param, Put, Res } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { answer, type Receipt, withEtag } from '../http/answers.js';
import { type Caller, Providers, TheCaller } from '../http/authentication.js';
import { Documented, EXAMPLE, HonoursIfMatch, receiptExample } from '../http/openapi.js';
import { IdPipe } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { EndLink } from './end-link.js';
import { LinkDetails, type LinkReceipt, StateLink } from './state-link.js';

const EITHER_NAME =
  'The type is a declared name or its inverse. The receipt and the permission are those of the object that holds it.';

@ApiTags('Objects')
@Controller('v1/objects/:id/links/:type/:target')
export class LinksController {
  constructor(private readonly commands: CommandBus) {}

  @Put()
  @Providers()
  @HonoursIfMatch()
  @Documented('Link two objects', {
    description: EITHER_NAME,
    statuses: { 201: 'The link is new.', 200: 'It was there already, and has these details now.' },
    example: receiptExample(EXAMPLE.object),
  })
  async state(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Param('type') type: string,
    @Param('target', IdPipe) target: string,
    @Submitted(LinkDetails, { required: false }) details: Submission<LinkDetails>,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<LinkReceipt> {
    const command = new StateLink(caller, id, { type, target }, details, ifMatch);
    const receipt = answer(reply, await this.commands.execute(command));
    return receipt.id === id ? withEtag(reply, receipt) : receipt;
  }

  @Delete()
  @Providers()
  @HonoursIfMatch()
  @Documented('End a link between two objects', { description: EITHER_NAME, example: receiptExample(EXAMPLE.object) })
  async end(
    @TheCaller() caller: Caller,
    @Param('id', IdPipe) id: string,
    @Param('type') type: string,
    @Param('target', IdPipe) target: string,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Headers('if-match') ifMatch?: string,
  ): Promise<Receipt> {
    const receipt = await this.commands.execute(new EndLink(caller, id, { type, target }, ifMatch));
    return receipt.id === id ? withEtag(reply, receipt) : receipt;
  }
}
