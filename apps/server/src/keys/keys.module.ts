import { Module } from '@nestjs/common';
import { IssueKeyHandler } from './issue-key.js';
import { IssueSignInLinkHandler } from './issue-sign-in-link.js';
import { KeysController } from './keys.controller.js';
import { RevokeKeyHandler } from './revoke-key.js';

@Module({ controllers: [KeysController], providers: [IssueKeyHandler, IssueSignInLinkHandler, RevokeKeyHandler] })
export class KeysModule {}
