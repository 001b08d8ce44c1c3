import { Module } from '@nestjs/common';
import { ChooseNamingRulesHandler } from './choose-naming-rules.js';
import { DefineVocabularyHandler } from './define-vocabulary.js';
import { NamingRulesController } from './naming-rules.controller.js';
import { SwitchVocabularyHandler } from './switch-vocabulary.js';
import { VocabulariesController } from './vocabularies.controller.js';

@Module({
  controllers: [NamingRulesController, VocabulariesController],
  providers: [ChooseNamingRulesHandler, DefineVocabularyHandler, SwitchVocabularyHandler],
})
export class VocabulariesModule {}
