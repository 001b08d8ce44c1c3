import { Controller, Get, Param, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { Refusal } from '#libs/vault';
import { IgnoresKeys } from '../../http/authentication.js';
import { assetNamed } from './assets.js';

const WEEK = 7 * 86_400;

@ApiExcludeController()
@Controller()
export class AssetsController {
  @Get('assets/:name')
  @IgnoresKeys()
  asset(@Param('name') name: string, @Res({ passthrough: true }) reply: FastifyReply): Buffer {
    const asset = assetNamed(name);
    if (!asset) throw new Refusal('not-found', 'There is no such asset.');
    reply.type(asset.mediaType).header('Cache-Control', `public, max-age=${WEEK}`);
    return asset.bytes;
  }

  /** The combinations of facets are without end, and a crawler would try them all. */
  @Get('robots.txt')
  @IgnoresKeys()
  robots(): string {
    const closed = ['/search?*filter=*filter=', '/search/', '/query', '/preferences', '/sign-in', '/objects/*/'];
    return ['User-agent: *', ...closed.map((path) => `Disallow: ${path}`), ''].join('\n');
  }
}
