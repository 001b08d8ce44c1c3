import { Controller, Delete, Get, Param, Patch, Put, Query, Res } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiExcludeEndpoint, ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { type Page, pageThrough } from '#libs/paging';
import { Refusal, schemeOf, subclassesOf } from '#libs/vault';
import { answer, type Receipt } from '../http/answers.js';
import { type Caller, Providers, TheCaller, TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented, EXAMPLE, listExample, receiptExample } from '../http/openapi.js';
import { ListParameters } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { RUN } from '../imports/examples.js';
import { DefineVocabulary, VocabularyDefinition } from './define-vocabulary.js';
import { vocabularyJson, type VocabularyJson } from './representation.js';
import { SwitchVocabulary, VocabularySwitch } from './switch-vocabulary.js';

const VOCABULARY: VocabularyJson = {
  name: 'artists',
  iri: 'https://vault.example/id/concept-scheme/artists',
  title: 'Artists',
  institution: 'MNK',
  active: true,
  subclasses: subclassesOf(),
  versions: [{ version: 1, importRun: RUN.id, time: EXAMPLE.time }],
};

@ApiTags('Vocabularies')
@Controller('v1/vocabularies')
export class VocabulariesController {
  constructor(private readonly commands: CommandBus) {}

  @Put(':name')
  @Providers()
  @Documented('Define a vocabulary or an authority file', {
    description: 'It replaces the whole definition. Only an admin may name a service.',
    statuses: { 201: 'It is new.', 200: 'It was there already.' },
    example: receiptExample(VOCABULARY.name),
  })
  async define(
    @TheCaller() caller: Caller,
    @Param('name') name: string,
    @Submitted(VocabularyDefinition, { required: false }) definition: Submission<VocabularyDefinition>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Receipt> {
    return answer(reply, await this.commands.execute(new DefineVocabulary(caller, name, definition)));
  }

  @Get()
  @Documented('List the vocabularies', { example: listExample(VOCABULARY) })
  list(@TheVisitor() visitor: Visitor, @Query() paging: ListParameters): Page<VocabularyJson> {
    const page = pageThrough([...visitor.registry.schemes.values()], paging);
    return { ...page, items: page.items.map((scheme) => vocabularyJson(scheme, visitor)) };
  }

  @Get(':name')
  @Documented('Read a vocabulary, with its versions', { example: VOCABULARY })
  read(@TheVisitor() visitor: Visitor, @Param('name') name: string): VocabularyJson {
    return vocabularyJson(schemeOf(visitor.registry, name), visitor);
  }

  @Patch(':name')
  @Providers()
  @Documented('Switch a vocabulary off or on', {
    description: 'It cannot be deleted. While it is off, its entities can be read, but not changed or matched.',
    example: receiptExample(VOCABULARY.name),
  })
  switch(
    @TheCaller() caller: Caller,
    @Param('name') name: string,
    @Submitted(VocabularySwitch) body: Submission<VocabularySwitch>,
  ): Promise<Receipt> {
    return this.commands.execute(new SwitchVocabulary(caller, name, body.accept().active));
  }

  /** It is no operation, only a better answer than "no such route". */
  @Delete(':name')
  @ApiExcludeEndpoint()
  refuseToDelete(@TheVisitor() { registry }: Visitor, @Param('name') name: string): never {
    const advice = `Switch it off with PATCH /v1/vocabularies/${schemeOf(registry, name).name} and {"active": false}.`;
    throw new Refusal('wrong-state', `A vocabulary is never deleted, since records point to its terms. ${advice}`);
  }
}
