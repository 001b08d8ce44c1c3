import { Module } from '@nestjs/common';
import { AuthorityRecords } from './authority-records.js';
import { MarcAuthorityController } from './marc-authority.controller.js';

@Module({ controllers: [MarcAuthorityController], providers: [AuthorityRecords] })
export class MarcAuthorityModule {}
