import { Module } from '@nestjs/common';
import { EndLinkHandler } from './end-link.js';
import { LinkRules } from './link-rules.js';
import { LinksController } from './links.controller.js';
import { StateLinkHandler } from './state-link.js';

@Module({
  controllers: [LinksController],
  providers: [EndLinkHandler, LinkRules, StateLinkHandler],
  exports: [LinkRules],
})
export class LinksModule {}
