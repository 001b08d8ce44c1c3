import { Module } from '@nestjs/common';
import { LinkFileHandler, RemoveFileHandler } from './change-file.js';
import { FilesController } from './files.controller.js';
import { ListFilesHandler } from './list-files.js';
import { ReadFileHandler } from './read-file.js';
import { StoreFileHandler } from './store-file.js';

@Module({
  controllers: [FilesController],
  providers: [LinkFileHandler, ListFilesHandler, ReadFileHandler, RemoveFileHandler, StoreFileHandler],
})
export class FilesModule {}
