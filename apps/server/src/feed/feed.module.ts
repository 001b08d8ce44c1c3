import { Module } from '@nestjs/common';
import { EventStream } from './event-stream.js';
import { FeedController } from './feed.controller.js';
import { ReadFeedHandler } from './read-feed.js';

@Module({ controllers: [FeedController], providers: [EventStream, ReadFeedHandler] })
export class FeedModule {}
