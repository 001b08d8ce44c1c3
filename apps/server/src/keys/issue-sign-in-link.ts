import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { isSecret, keyOfSecret } from '#libs/access';
import { Sessions } from '#libs/sessions';
import { Refusal } from '#libs/vault';
import type { Caller } from '../http/authentication.js';

export interface SignInLink {
  readonly url: string;
  readonly expiresAt: string;
}

export class IssueSignInLink extends Command<SignInLink> {
  constructor(
    readonly caller: Caller,
    readonly ownUrl: string,
  ) {
    super();
  }
}

@CommandHandler(IssueSignInLink)
export class IssueSignInLinkHandler implements ICommandHandler<IssueSignInLink> {
  constructor(private readonly sessions: Sessions) {}

  /** Only for a key, since the session must end when that is revoked. */
  async execute({ caller: { registry, credentials }, ownUrl }: IssueSignInLink): Promise<SignInLink> {
    const { bearer = '' } = credentials;
    if (!isSecret(bearer))
      throw new Refusal('forbidden', 'A link is given for a key, and not for a token or a certificate.');
    const { agent, id: key } = keyOfSecret(registry, bearer);
    const { token, expiresAt } = await this.sessions.issue('ticket', { agent, key });
    return { url: `${ownUrl}/sign-in/link?ticket=${token}`, expiresAt: expiresAt.toISOString() };
  }
}
