import { Module } from '@nestjs/common';
import { FormatsController } from './formats.controller.js';
import { RegisterFormatHandler } from './register-format.js';

@Module({ controllers: [FormatsController], providers: [RegisterFormatHandler] })
export class FormatsModule {}
