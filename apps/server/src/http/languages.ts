import Negotiator from 'negotiator';

/** The languages of an `Accept-Language` without their regions, the most wanted first, and then English. */
export function languagesIn(header = ''): string[] {
  const tags = new Negotiator({ headers: { 'accept-language': header } }).languages();
  return [...new Set([...tags.filter((tag) => tag !== '*'), 'en'].map((tag) => tag.replace(/-.*/, '').toLowerCase()))];
}
