import { Controller, Get, Param, Put } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { institutionOf, namingRulesOf, preferenceOf, type Registry } from '#libs/vault';
import type { Receipt } from '../http/answers.js';
import { Allow, type Caller, TheCaller, TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented, receiptExample } from '../http/openapi.js';
import { type Submission, Submitted } from '../http/submission.js';
import { ChooseNamingRules, NamingRules } from './choose-naming-rules.js';

/** Those that were chosen, and the whole order in which a label is looked for. */
type RulesJson = Record<'rules' | 'order', readonly string[]>;

const RULES: RulesJson = { rules: ['CCO'], order: ['CCO', 'RDA'] };

function rulesJson(registry: Registry, institution?: string): RulesJson {
  return { rules: namingRulesOf(registry, institution), order: preferenceOf(registry, institution).rules ?? [] };
}

@ApiTags('Vocabularies')
@Controller('v1')
export class NamingRulesController {
  constructor(private readonly commands: CommandBus) {}

  @Put('naming-rules')
  @Allow('admin')
  @Documented('Choose the rule sets by which names are shown', { example: receiptExample('naming-rules') })
  choose(@TheCaller() caller: Caller, @Submitted(NamingRules) choice: Submission<NamingRules>): Promise<Receipt> {
    return this.commands.execute(new ChooseNamingRules(caller, choice));
  }

  @Get('naming-rules')
  @Documented('Read the rule sets by which names are shown', { example: RULES })
  read(@TheVisitor() { registry }: Visitor): RulesJson {
    return rulesJson(registry);
  }

  @Put('institutions/:code/naming-rules')
  @Allow('admin', 'curator')
  @Documented("Choose an institution's rule sets", {
    description: 'For its keys, they come before those of the vault.',
    example: receiptExample('MNK'),
  })
  chooseOwn(
    @TheCaller() caller: Caller,
    @Param('code') code: string,
    @Submitted(NamingRules) choice: Submission<NamingRules>,
  ): Promise<Receipt> {
    return this.commands.execute(new ChooseNamingRules(caller, choice, code));
  }

  @Get('institutions/:code/naming-rules')
  @Documented("Read an institution's rule sets", { example: RULES })
  readOwn(@TheVisitor() { registry }: Visitor, @Param('code') code: string): RulesJson {
    return rulesJson(registry, institutionOf(registry, code).code);
  }
}
