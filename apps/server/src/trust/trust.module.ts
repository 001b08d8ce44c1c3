import { Module } from '@nestjs/common';
import { RegisterCertificateHandler, RevokeCertificateHandler } from './certificates.js';
import { TrustController } from './trust.controller.js';
import { CloseWindowHandler, OpenWindowHandler } from './windows.js';

@Module({
  controllers: [TrustController],
  providers: [CloseWindowHandler, OpenWindowHandler, RegisterCertificateHandler, RevokeCertificateHandler],
})
export class TrustModule {}
