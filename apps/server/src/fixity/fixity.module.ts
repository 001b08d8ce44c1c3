import { Module } from '@nestjs/common';
import { CheckObjectFixityHandler } from './check-object.js';
import { FixityController } from './fixity.controller.js';
import { BeginFixityRoundHandler, ReadFixityHandler } from './rounds.js';

@Module({
  controllers: [FixityController],
  providers: [BeginFixityRoundHandler, CheckObjectFixityHandler, ReadFixityHandler],
})
export class FixityModule {}
