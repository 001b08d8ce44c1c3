import { Module } from '@nestjs/common';
import { ImportsController } from './imports.controller.js';
import { ReadImportHandler } from './read-import.js';
import { StartImportHandler } from './start-import.js';

@Module({ controllers: [ImportsController], providers: [ReadImportHandler, StartImportHandler] })
export class ImportsModule {}
