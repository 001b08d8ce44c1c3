import { All, Controller } from '@nestjs/common';
import { Refusal } from '#libs/vault';
import { IgnoresKeys } from './http/authentication.js';

/** Takes the place of the whole API in a projector. */
@Controller()
export class NoApiController {
  @All('*')
  @IgnoresKeys()
  refuse(): never {
    throw new Refusal('not-found', 'This process has the role projector, and serves only /health and /metrics.');
  }
}
