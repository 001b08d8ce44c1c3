import { Module } from '@nestjs/common';
import { ImportsController } from './imports.controller.js';
import { ListImportsHandler } from './list-imports.js';
import { MeasureQualityHandler } from './measure-quality.js';
import { QualityController } from './quality.controller.js';
import { ReadImportHandler } from './read-import.js';
import { ReadOriginalHandler } from './read-original.js';
import { RedoImportHandler } from './redo-import.js';
import { StartImportHandler } from './start-import.js';
import { UndoImportHandler } from './undo-import.js';

@Module({
  controllers: [ImportsController, QualityController],
  providers: [
    ListImportsHandler,
    MeasureQualityHandler,
    ReadImportHandler,
    ReadOriginalHandler,
    RedoImportHandler,
    StartImportHandler,
    UndoImportHandler,
  ],
})
export class ImportsModule {}
