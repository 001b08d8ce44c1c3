import { Module } from '@nestjs/common';
import { AmendFormatHandler } from './amend-format.js';
import { DraftFormatHandler } from './draft-format.js';
import { FormatsController } from './formats.controller.js';
import { ListHeldHandler } from './list-held.js';
import { RegisterFormatHandler } from './register-format.js';
import { TryFormatHandler } from './try-format.js';

@Module({
  controllers: [FormatsController],
  providers: [RegisterFormatHandler, TryFormatHandler, AmendFormatHandler, DraftFormatHandler, ListHeldHandler],
})
export class FormatsModule {}
