import { Module } from '@nestjs/common';
import { InstitutionPagesController } from './admin/institutions.controller.js';
import { KeyPagesController } from './admin/keys.controller.js';
import { ProjectionPagesController } from './admin/projections.controller.js';
import { SourcePagesController } from './admin/sources.controller.js';
import { VocabularyPagesController } from './admin/vocabularies.controller.js';
import { WindowPagesController } from './admin/windows.controller.js';
import { AnnotationPagesController } from './annotations/annotations.controller.js';
import { AuditPagesController } from './audit/audit.controller.js';
import { EditingController } from './editing/editing.controller.js';
import { EntityPagesController } from './entities/entities.controller.js';
import { FormatPagesController } from './formats/formats.controller.js';
import { AssetsController } from './frame/assets.controller.js';
import { Pages } from './frame/pages.js';
import { HistoryPagesController } from './history/history.controller.js';
import { HomeController } from './home.controller.js';
import { RunPagesController } from './imports/runs.controller.js';
import { WizardController } from './imports/wizard.controller.js';
import { ObjectPages } from './objects/object-pages.js';
import { ObjectPagesController } from './objects/objects.controller.js';
import { ReviewPagesController } from './review/review.controller.js';
import { SearchPagesController } from './search/search.controller.js';
import { SignInController } from './sign-in/sign-in.controller.js';
import { SandboxController } from './sparql/sandbox.controller.js';

@Module({
  controllers: [
    AnnotationPagesController,
    AssetsController,
    AuditPagesController,
    EditingController,
    EntityPagesController,
    FormatPagesController,
    HistoryPagesController,
    HomeController,
    InstitutionPagesController,
    KeyPagesController,
    ObjectPagesController,
    ProjectionPagesController,
    ReviewPagesController,
    RunPagesController,
    SandboxController,
    SearchPagesController,
    SignInController,
    SourcePagesController,
    VocabularyPagesController,
    WindowPagesController,
    WizardController,
  ],
  providers: [ObjectPages, Pages],
  exports: [ObjectPages, Pages],
})
export class PortalModule {}
