import { Get, Post, StreamableFile } from '@nestjs/common';
import { QueryBus } from '@nestjs/cqrs';
import type { VNode } from 'preact';
import { parseSeal, type Seal } from '#libs/audit';
import { StoredRecord } from '#libs/backup';
import { messageOf } from '#libs/errors';
import { Refusal } from '#libs/vault';
import { dispositionOf, streamed } from '../../http/answers.js';
import { Auditors } from '../../http/authentication.js';
import { OneOf } from '../../http/fields.js';
import { ExportPremisEvents, textOfExport } from '../../premis/export-events.js';
import { FindPremisEvents, PremisEventFilter } from '../../premis/find-events.js';
import { PageController, TheVisit } from '../frame/pages.js';
import type { Upload } from '../frame/posted.js';
import { type Answer, Visit } from '../frame/visit.js';
import { EventsPage, EXPORTS, VerifyPage } from './audit-pages.js';
import { reportOn } from './report.js';

const LARGEST_SEAL = 10_000;

class Export extends PremisEventFilter {
  @OneOf(Object.keys(EXPORTS), {})
  as: keyof typeof EXPORTS = 'csv';
}

async function sealIn({ fileName, content }: Upload): Promise<Seal> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of content) if (bytes.length <= LARGEST_SEAL) bytes = Buffer.concat([bytes, chunk]);
  try {
    return parseSeal(bytes, fileName);
  } catch (error) {
    throw new Refusal('unreadable-file', messageOf(error));
  }
}

@PageController('console')
export class AuditPagesController {
  constructor(
    private readonly queries: QueryBus,
    private readonly record: StoredRecord,
  ) {}

  @Get('events')
  @Auditors()
  events(@TheVisit() visit: Visit): Promise<Answer> {
    const find = async (): Promise<VNode> => (
      <EventsPage
        found={await this.queries.execute(
          new FindPremisEvents(visit.caller, visit.parameters(PremisEventFilter, { limit: '50' })),
        )}
      />
    );
    return visit.attempt(find, () => <EventsPage />);
  }

  @Get('events/export')
  @Auditors()
  async export(@TheVisit() visit: Visit): Promise<StreamableFile> {
    const filter = visit.parameters(Export);
    const { mediaType } = EXPORTS[filter.as];
    const text = textOfExport(
      await this.queries.execute(new ExportPremisEvents(visit.caller, filter)),
      mediaType,
      visit.registry,
    );
    return streamed(visit.request, text, {
      type: `${mediaType}; charset=utf-8`,
      disposition: dispositionOf(`events.${filter.as}`),
    });
  }

  @Get('verify')
  @Auditors()
  form(): VNode {
    return <VerifyPage />;
  }

  @Post('verify')
  @Auditors()
  verify(@TheVisit() visit: Visit): Promise<Answer> {
    const verify = async (): Promise<VNode> => {
      const seal = visit.form.upload && (await sealIn(visit.form.upload));
      return <VerifyPage report={await reportOn({ seal }, this.queries, visit)} hadSeal={!!seal} />;
    };
    return visit.attempt(verify, () => <VerifyPage />);
  }

  @Get('verify/seal')
  @Auditors()
  async seal(): Promise<StreamableFile> {
    const disposition = dispositionOf(`seal-${new Date().toISOString().slice(0, 10)}.json`);
    return new StreamableFile(Buffer.from(`${JSON.stringify(await this.record.seal())}\n`), {
      type: 'application/json',
      disposition,
    });
  }
}
