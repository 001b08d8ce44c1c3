import { Controller, Delete, Get, Param, Post, Query, Req } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { type Page, pageThrough } from '#libs/paging';
import { type Agent, type Key, ROLES } from '#libs/vault';
import type { Receipt } from '../http/answers.js';
import { Allow, type Caller, TheCaller } from '../http/authentication.js';
import { Documented, EXAMPLE, listExample, receiptExample } from '../http/openapi.js';
import { ownUrlOf } from '../http/own-url.js';
import { IdPipe, ListParameters } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { type IssuedKey, IssueKey, NewKey } from './issue-key.js';
import { IssueSignInLink, type SignInLink } from './issue-sign-in-link.js';
import { RevokeKey } from './revoke-key.js';

const KEY: Key = {
  id: '9a2e6d40-1c7b-4f35-b8e2-6f0d4c3a5b71',
  agent: EXAMPLE.agent,
  issuedAt: EXAMPLE.time,
  revoked: false,
};
const AGENT: Agent = {
  id: EXAMPLE.agent,
  name: 'Collections system',
  type: 'software',
  role: 'integrator',
  institution: 'MNK',
};

@ApiTags('Agents and keys')
@Controller('v1')
export class KeysController {
  constructor(private readonly commands: CommandBus) {}

  @Post('keys')
  @Allow('admin')
  @Documented('Issue a key', {
    statuses: { 201: 'The key is shown this once. The vault keeps only its hash.' },
    example: { ...receiptExample(KEY.id), agent: EXAMPLE.agent, expiresAt: '2035-12-31T23:59:59.999Z', key: 'hv_...' },
  })
  issue(@TheCaller() caller: Caller, @Submitted(NewKey) request: Submission<NewKey>): Promise<IssuedKey> {
    return this.commands.execute(new IssueKey(caller, request));
  }

  @Get('keys')
  @Allow('admin', 'archivist')
  @Documented('List the keys', { example: listExample(KEY) })
  keys(@TheCaller() { registry }: Caller, @Query() paging: ListParameters): Page<Key> {
    return pageThrough([...registry.keys.values()], paging);
  }

  @Delete('keys/:id')
  @Allow('admin')
  @Documented('Revoke a key', { example: receiptExample(KEY.id) })
  revoke(@TheCaller() caller: Caller, @Param('id', IdPipe) id: string): Promise<Receipt> {
    return this.commands.execute(new RevokeKey(caller, id));
  }

  @Post('sign-in-links')
  @Allow(...ROLES)
  @Documented('Get a link that signs you in to the portal', {
    statuses: { 201: 'It works once, within an hour.' },
    example: { url: 'https://vault.example.org/sign-in/link?ticket=...', expiresAt: EXAMPLE.time },
  })
  link(@TheCaller() caller: Caller, @Req() request: FastifyRequest): Promise<SignInLink> {
    return this.commands.execute(new IssueSignInLink(caller, ownUrlOf(request, caller)));
  }

  @Get('agents')
  @Allow('admin', 'archivist')
  @Documented('List the agents that events name', { example: listExample(AGENT) })
  agents(@TheCaller() { registry }: Caller, @Query() paging: ListParameters): Page<Agent> {
    return pageThrough([...registry.agents.values()], paging);
  }
}
