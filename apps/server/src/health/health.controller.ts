import { Controller, Get, Redirect } from '@nestjs/common';
import { ApiExcludeEndpoint, ApiTags } from '@nestjs/swagger';
import { Vault } from '#libs/streams';
import { IgnoresKeys } from '../http/authentication.js';
import { Documented } from '../http/openapi.js';

const OK = { status: 'ok' };

@ApiTags('Health')
@Controller()
export class HealthController {
  constructor(private readonly vault: Vault) {}

  @Get()
  @IgnoresKeys()
  @Redirect('docs')
  @ApiExcludeEndpoint()
  home(): void {}

  @Get('health/live')
  @IgnoresKeys()
  @Documented('See that the process answers', { example: OK })
  live(): object {
    return OK;
  }

  @Get('health/ready')
  @IgnoresKeys()
  @Documented('See that the log can be reached', { example: OK })
  async ready(): Promise<object> {
    await this.vault.log.head();
    return OK;
  }
}
