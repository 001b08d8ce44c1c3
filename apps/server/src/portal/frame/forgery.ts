import { timingSafeEqual } from 'node:crypto';
import { hashOfSecret } from '#libs/access';
import { Refusal } from '#libs/vault';
import type { Visit } from './visit.js';

export const TOKEN_FIELD = 'formToken';

/** It guards the form that signs in too, which has no session to bind a token to. */
export function refuseIfFromOtherSite({ request: { headers, host }, registry }: Visit): void {
  const { origin, 'sec-fetch-site': site } = headers;
  const ownHosts = [host, new URL(registry.baseUrl).host];
  const isOwn = site
    ? site === 'same-origin'
    : origin === undefined || ownHosts.includes(URL.parse(origin)?.host ?? '');
  if (!isOwn) throw new Refusal('forbidden', 'This form was sent from another site.');
}

export function refuseIfWithoutToken({ formToken, form }: Visit): void {
  const digestOf = (text = ''): Buffer => Buffer.from(hashOfSecret(text));
  if (formToken && !timingSafeEqual(digestOf(formToken), digestOf(form.text(TOKEN_FIELD))))
    throw new Refusal('forbidden', 'This form belongs to an earlier sign-in. Go back, reload the page and try again.');
}
