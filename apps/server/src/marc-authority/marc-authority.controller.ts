import { Controller, Get, Param, Req, Res, type StreamableFile } from '@nestjs/common';
import { ApiTags } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { marcAuthorityDocument, marcAuthorityStream, type Setting } from '#libs/marc-authority';
import { preferenceOf } from '#libs/vault';
import { negotiate, streamed } from '../http/answers.js';
import { TheVisitor, type Visitor } from '../http/authentication.js';
import { Documented } from '../http/openapi.js';
import { IdPipe } from '../http/parameters.js';
import { Downloads } from '../publishing/downloads.js';
import { AuthorityRecords } from './authority-records.js';

const MOST_DOWNLOADS = 4;
const LONGEST_STALL_MS = 60_000;
const MEDIA_TYPES = ['application/marcxml+xml', 'application/xml', 'text/xml'] as const;

const others = {
  'application/marcxml+xml': `<collection xmlns="http://www.loc.gov/MARC21/slim">
  <record type="Authority">
    <leader>00000nz  a2200000nc 4500</leader>
    <controlfield tag="001">matejko</controlfield>
    <datafield tag="100" ind1="1" ind2=" ">
      <subfield code="a">Matejko, Jan</subfield>
      <subfield code="d">1838-1893</subfield>
    </datafield>
  </record>
</collection>`,
};

@ApiTags('Entities')
@Controller('v1')
export class MarcAuthorityController {
  private readonly downloads = new Downloads(MOST_DOWNLOADS, LONGEST_STALL_MS);

  constructor(private readonly records: AuthorityRecords) {}

  @Get('entities/:id/marc')
  @Documented('Read an entity as a MARC 21 authority record', {
    description: "The heading follows the rules of the key's institution. Private notes are left out, whoever asks.",
    others,
  })
  async one(
    @TheVisitor() visitor: Visitor,
    @Param('id', IdPipe) id: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const exported = await this.records.one(visitor.registry, id);
    negotiate(request, reply, MEDIA_TYPES);
    return marcAuthorityDocument(exported, settingOf(visitor));
  }

  @Get('vocabularies/:name/marc')
  @Documented('Download a vocabulary as MARC 21 authority records', {
    description:
      'Merged and deprecated entities are marked in the leader. It answers 503 while the search view is behind.',
    others,
  })
  async all(
    @TheVisitor() visitor: Visitor,
    @Param('name') name: string,
    @Req() request: FastifyRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<StreamableFile> {
    this.downloads.admit(request.raw, reply.raw);
    const pages = await this.records.ofScheme(visitor.registry, name);
    negotiate(request, reply, MEDIA_TYPES);
    return streamed(request, marcAuthorityStream(pages, settingOf(visitor)));
  }
}

function settingOf({ registry, viewer }: Visitor): Setting {
  return { baseUrl: registry.baseUrl, preference: preferenceOf(registry, viewer?.institution) };
}
