import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER, APP_GUARD, APP_PIPE } from '@nestjs/core';
import { CqrsModule } from '@nestjs/cqrs';
import { AnnotationsModule } from './annotations/annotations.module.js';
import { AuditModule } from './audit/audit.module.js';
import { FeedModule } from './feed/feed.module.js';
import { FormatsModule } from './formats/formats.module.js';
import { HealthModule } from './health/health.module.js';
import { HistoryModule } from './history/history.module.js';
import { NoApiController } from './no-api.controller.js';
import { PortalModule } from './portal/portal.module.js';
import { ImportsModule } from './imports/imports.module.js';
import { InstitutionsModule } from './institutions/institutions.module.js';
import { KeysModule } from './keys/keys.module.js';
import { MappingsModule } from './mappings/mappings.module.js';
import { MementoModule } from './memento/memento.module.js';
import { ObjectsModule } from './objects/objects.module.js';
import { PremisModule } from './premis/premis.module.js';
import { ProjectionsModule } from './projections/projections.module.js';
import { RdfModule } from './rdf/rdf.module.js';
import { RedactionsModule } from './redactions/redactions.module.js';
import { SearchModule } from './search/search.module.js';
import { SourcesModule } from './sources/sources.module.js';
import { SparqlModule } from './sparql/sparql.module.js';
import { PublishingModule } from './publishing/publishing.module.js';
import { OaiModule } from './oai/oai.module.js';
import { WebAnnotationsModule } from './web-annotations/web-annotations.module.js';
import { EntitiesModule } from './entities/entities.module.js';
import { VocabulariesModule } from './vocabularies/vocabularies.module.js';
import { EntitySearchModule } from './entity-search/entity-search.module.js';
import { ReconciliationModule } from './reconciliation/reconciliation.module.js';
import { EnrichmentsModule } from './enrichments/enrichments.module.js';
import { LinksModule } from './links/links.module.js';
import { MarcAuthorityModule } from './marc-authority/marc-authority.module.js';
import { ReviewModule } from './review/review.module.js';
import { FilesModule } from './files/files.module.js';
import { DepositsModule } from './deposits/deposits.module.js';
import { FixityModule } from './fixity/fixity.module.js';
import { TrustModule } from './trust/trust.module.js';
import { KronikaModule } from './kronika/kronika.module.js';
import { KeyGuard } from './http/authentication.js';
import { ParametersPipe } from './http/parameters.js';
import { ProblemFilter } from './http/problems.js';

const API_MODULES = [
  ObjectsModule,
  AnnotationsModule,
  WebAnnotationsModule,
  FilesModule,
  DepositsModule,
  FixityModule,
  HistoryModule,
  MementoModule,
  EntitiesModule,
  VocabulariesModule,
  EntitySearchModule,
  ReconciliationModule,
  EnrichmentsModule,
  LinksModule,
  MarcAuthorityModule,
  ReviewModule,
  InstitutionsModule,
  KeysModule,
  TrustModule,
  FormatsModule,
  ProjectionsModule,
  SearchModule,
  RdfModule,
  SparqlModule,
  PublishingModule,
  OaiModule,
  PremisModule,
  ImportsModule,
  MappingsModule,
  SourcesModule,
  AuditModule,
  RedactionsModule,
  FeedModule,
  KronikaModule,
  PortalModule,
];

@Module({
  imports: [CqrsModule.forRoot()],
  providers: [
    { provide: APP_GUARD, useClass: KeyGuard },
    { provide: APP_PIPE, useClass: ParametersPipe },
    { provide: APP_FILTER, useClass: ProblemFilter },
  ],
})
export class AppModule {
  /** The services are opened and closed outside Nest, in an order that matters. Each is injected by its class. */
  static around(services: readonly object[], servesApi: boolean): DynamicModule {
    const providers = services.map((service) => ({ provide: service.constructor, useValue: service }));
    const imports = servesApi ? [...API_MODULES, HealthModule] : [HealthModule];
    const controllers = servesApi ? [] : [NoApiController];
    return { module: AppModule, global: true, imports, controllers, providers, exports: providers };
  }
}
