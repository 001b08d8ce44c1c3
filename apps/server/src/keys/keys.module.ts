import { Module } from '@nestjs/common';
import { IssueKeyHandler } from './issue-key.js';
import { KeysController } from './keys.controller.js';
import { RevokeKeyHandler } from './revoke-key.js';

@Module({ controllers: [KeysController], providers: [IssueKeyHandler, RevokeKeyHandler] })
export class KeysModule {}
