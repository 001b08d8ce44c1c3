import { Module } from '@nestjs/common';
import { AddDatasetHandler } from './add-dataset.js';
import { InstitutionsController } from './institutions.controller.js';
import { RegisterInstitutionHandler } from './register-institution.js';

@Module({ controllers: [InstitutionsController], providers: [AddDatasetHandler, RegisterInstitutionHandler] })
export class InstitutionsModule {}
