import { Module } from '@nestjs/common';
import { DescribeObjectHandler } from './describe-object.js';
import { ListLinksHandler } from './list-links.js';
import { ListObjectsHandler } from './list-objects.js';
import { ObjectsController } from './objects.controller.js';
import { ReadObjectHandler } from './read-object.js';
import { ChangeRestrictionHandler } from './restrict-object.js';
import { RestrictionController } from './restriction.controller.js';
import { WithdrawObjectHandler } from './withdraw-object.js';

@Module({
  controllers: [ObjectsController, RestrictionController],
  providers: [
    ChangeRestrictionHandler,
    DescribeObjectHandler,
    ListLinksHandler,
    ListObjectsHandler,
    ReadObjectHandler,
    WithdrawObjectHandler,
  ],
})
export class ObjectsModule {}
