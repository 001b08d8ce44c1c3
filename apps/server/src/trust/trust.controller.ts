import { Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { CommandBus } from '@nestjs/cqrs';
import { ApiTags } from '@nestjs/swagger';
import { isInsiderOf } from '#libs/access';
import { type Page, pageThrough } from '#libs/paging';
import type { Receipt } from '../http/answers.js';
import { Allow, type Caller, Insiders, TheCaller } from '../http/authentication.js';
import { Documented, EXAMPLE, listExample, receiptExample } from '../http/openapi.js';
import { IdPipe, ListParameters } from '../http/parameters.js';
import { type Submission, Submitted } from '../http/submission.js';
import {
  certificateJson,
  type CertificateJson,
  type CertificateReceipt,
  NewCertificate,
  RegisterCertificate,
  RevokeCertificate,
} from './certificates.js';
import { CloseWindow, NewWindow, OpenWindow, windowJson, type WindowJson, type WindowReceipt } from './windows.js';

const { agent, time, sha256 } = EXAMPLE;
const CERTIFICATE: CertificateJson = {
  id: sha256,
  institution: 'MNK',
  agent,
  subject: 'CN=Collections system',
  registeredAt: time,
  expiresAt: '2027-03-31T00:00:00.000Z',
  revoked: false,
};
const WINDOW: WindowJson = {
  id: EXAMPLE.window,
  institution: 'MNK',
  dataType: 'lido',
  from: time,
  until: '2025-04-30T23:59:59.999Z',
  addresses: ['192.0.2.7'],
  state: 'open',
};

@ApiTags('Trusted sources')
@Controller('v1')
export class TrustController {
  constructor(private readonly commands: CommandBus) {}

  @Post('certificates')
  @Allow('admin')
  @Documented("Register an institution's certificate", {
    statuses: { 201: "It now opens the vault over TLS, and its signatures count as the institution's." },
    example: { ...receiptExample(sha256), agent },
  })
  register(
    @TheCaller() caller: Caller,
    @Submitted(NewCertificate) request: Submission<NewCertificate>,
  ): Promise<CertificateReceipt> {
    return this.commands.execute(new RegisterCertificate(caller, request));
  }

  @Get('certificates')
  @Insiders()
  @Documented('List the certificates', { example: listExample(CERTIFICATE) })
  certificates(
    @TheCaller() { registry, agent: viewer }: Caller,
    @Query() paging: ListParameters,
  ): Page<CertificateJson> {
    const page = pageThrough(
      [...registry.certificates.values()].filter(({ institution }) => isInsiderOf(viewer, institution)),
      paging,
    );
    return { ...page, items: page.items.map(certificateJson) };
  }

  @Delete('certificates/:fingerprint')
  @Allow('admin')
  @Documented('Revoke a certificate', {
    description: 'It counts no more, even on a connection that is open.',
    example: receiptExample(sha256),
  })
  revoke(@TheCaller() caller: Caller, @Param('fingerprint') fingerprint: string): Promise<Receipt> {
    return this.commands.execute(new RevokeCertificate(caller, fingerprint.replaceAll(':', '').toLowerCase()));
  }

  @Post('import-windows')
  @Allow('admin')
  @Documented('Open an import window', {
    statuses: { 201: 'Its ID is the `sessionId` of `POST /api/1.0/import`.' },
    example: { ...receiptExample(WINDOW.id), sessionId: WINDOW.id },
  })
  open(@TheCaller() caller: Caller, @Submitted(NewWindow) request: Submission<NewWindow>): Promise<WindowReceipt> {
    return this.commands.execute(new OpenWindow(caller, request));
  }

  @Get('import-windows')
  @Insiders()
  @Documented('List the import windows', { example: listExample(WINDOW) })
  windows(@TheCaller() { registry, agent: viewer }: Caller, @Query() paging: ListParameters): Page<WindowJson> {
    return pageThrough(
      [...registry.windows.values()].filter(({ institution }) => isInsiderOf(viewer, institution)).map(windowJson),
      paging,
    );
  }

  @Delete('import-windows/:id')
  @Allow('admin')
  @Documented('Close an import window', {
    description: 'Its imports that wait or run are stopped. What they have written stays.',
    example: receiptExample(WINDOW.id),
  })
  close(@TheCaller() caller: Caller, @Param('id', IdPipe) id: string): Promise<Receipt> {
    return this.commands.execute(new CloseWindow(caller, id));
  }
}
