import type { SignInLink } from '#apps/server';
import type { Client } from '../client.js';
import { withServer } from '../connection.js';
import { print } from '../output.js';
import type { GlobalOptions } from '../settings.js';

export const signInLinkFrom = (client: Client): Promise<SignInLink> => client.post('/v1/sign-in-links', {});

export async function showSignInLink(options: GlobalOptions): Promise<void> {
  const link = await withServer(options, 'write', signInLinkFrom);
  print(options, link, [link.url]);
}
