import { Controller, Get, Param, Post, Query, Res } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { type Page, pageThrough } from '#libs/paging';
import { type Institution, institutionOf } from '#libs/vault';
import { answer, type Receipt } from '../http/answers.js';
import { Allow, type Caller, TheCaller, TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented, listExample, receiptExample } from '../http/openapi.js';
import { ListParameters } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import { AddDataset, NewDataset } from './add-dataset.js';
import { NewInstitution, RegisterInstitution } from './register-institution.js';

const INSTITUTION = { code: 'MNK', name: 'Muzeum Narodowe w Krakowie' };
const WITH_DATASETS = { ...INSTITUTION, datasets: ['MNK', 'Paintings'] };
const NEW_OR_KNOWN = { 201: 'It is new.', 200: 'It was there already.' };

@ApiTags('Institutions')
@Controller('v1/institutions')
export class InstitutionsController {
  constructor(private readonly commands: CommandBus) {}

  @Post()
  @Allow('admin')
  @Documented('Register an institution', {
    statuses: NEW_OR_KNOWN,
    example: { ...receiptExample('MNK'), ...INSTITUTION },
  })
  async register(
    @TheCaller() caller: Caller,
    @Submitted(NewInstitution) institution: Submission<NewInstitution>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Receipt> {
    return answer(reply, await this.commands.execute(new RegisterInstitution(caller, institution.accept())));
  }

  @Get()
  @Documented('List the institutions', { example: listExample(WITH_DATASETS) })
  list(@TheVisitor() { registry }: Visitor, @Query() paging: ListParameters): Page<Institution> {
    return pageThrough([...registry.institutions.values()], paging);
  }

  @Get(':code')
  @Documented('Read an institution', { example: WITH_DATASETS })
  read(@TheVisitor() { registry }: Visitor, @Param('code') code: string): Institution {
    return institutionOf(registry, code);
  }

  @Post(':code/datasets')
  @Allow('admin', 'curator', 'integrator')
  @Documented('Add a dataset', { statuses: NEW_OR_KNOWN, example: receiptExample('Paintings') })
  async addDataset(
    @TheCaller() caller: Caller,
    @Param('code') code: string,
    @Submitted(NewDataset) dataset: Submission<NewDataset>,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Receipt> {
    return answer(reply, await this.commands.execute(new AddDataset(caller, code, dataset.accept())));
  }
}
