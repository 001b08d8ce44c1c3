import { Module } from '@nestjs/common';
import { LinksModule } from '../links/links.module.js';
import { DecideItemHandler } from './decide-item.js';
import { DecideManyHandler } from './decide-many.js';
import { Decisions } from './decisions.js';
import { ListQueueHandler } from './list-queue.js';
import { MatchByHandHandler } from './match-by-hand.js';
import { ReviewController } from './review.controller.js';
import { TakeBackMatchHandler } from './take-back-match.js';

@Module({
  imports: [LinksModule],
  controllers: [ReviewController],
  providers: [
    Decisions,
    DecideItemHandler,
    DecideManyHandler,
    ListQueueHandler,
    MatchByHandHandler,
    TakeBackMatchHandler,
  ],
})
export class ReviewModule {}
