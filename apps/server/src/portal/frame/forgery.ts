import { timingSafeEqual } from 'node:crypto';
import { hashOfSecret } from '#libs/access';
import type { Visit } from './visit.js';

export const TOKEN_FIELD = 'formToken';

/** It guards the form that signs in too, which has no session to bind a token to. */
export function isFromOwnSite({ request: { headers, host }, registry }: Visit): boolean {
  const { origin, 'sec-fetch-site': site } = headers;
  if (site) return site === 'same-origin';
  return origin === undefined || [host, new URL(registry.baseUrl).host].includes(URL.parse(origin)?.host ?? '');
}

export function hasOwnToken({ formToken, form }: Visit): boolean {
  const digestOf = (text = ''): Buffer => Buffer.from(hashOfSecret(text));
  return !formToken || timingSafeEqual(digestOf(formToken), digestOf(form.text(TOKEN_FIELD)));
}
