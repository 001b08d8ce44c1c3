import { Module } from '@nestjs/common';
import { AdvanceDepositHandler } from './advance-deposit.js';
import { DepositsController } from './deposits.controller.js';
import { OpenDepositHandler } from './open-deposit.js';
import { ListDepositsHandler, ReadDepositHandler } from './read-deposits.js';

@Module({
  controllers: [DepositsController],
  providers: [AdvanceDepositHandler, ListDepositsHandler, OpenDepositHandler, ReadDepositHandler],
})
export class DepositsModule {}
