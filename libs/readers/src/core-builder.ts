import { boundsOf } from '#libs/dates';
import type { Core, CoreField, CoreValue } from '#libs/vault';
import { languageCodeOf } from '#libs/words';
import { mended } from './vetting.js';

export type About = Omit<CoreValue, 'value'>;

const LANGUAGE_TAG = /^[A-Za-z]{2,3}(-[A-Za-z0-9]{1,8})*$/;
const ABSOLUTE_IRI = /^[A-Za-z][A-Za-z0-9+.-]*:\S+$/;
const BOUND = /^-?\d{1,6}(-(0[1-9]|1[0-2])(-(0[1-9]|[12]\d|3[01])(T.+)?)?)?$/;

/** Gathers a core that is valid whatever it is given: what is blank, repeated or malformed is left out. */
export class CoreBuilder {
  readonly core: Core = {};
  private readonly seen = new Set<string>();

  add(field: CoreField, text: string | undefined, about: About = {}): this {
    const value = tidy(text);
    if (!value) return this;
    const details = {
      lang: languageTagOf(about.lang),
      iri: iriOf(about.iri),
      role: tidy(about.role),
      qualifier: tidy(about.qualifier),
      ...(field === 'date' && possibleBounds(about)),
    };
    const whole: CoreValue = { value, ...Object.fromEntries(Object.entries(details).filter(([, said]) => said)) };
    const key = JSON.stringify([field, whole]);
    if (!this.seen.has(key)) (this.core[field] ??= []).push(whole);
    this.seen.add(key);
    return this;
  }
}

const tidy = (text = ''): string | undefined => mended(text).trim() || undefined;

/** Cataloguers also write `pl_PL` and `German`. */
export function languageTagOf(text = ''): string | undefined {
  const written = text.trim().replaceAll('_', '-');
  const tag = written === '' || LANGUAGE_TAG.test(written) ? written : languageCodeOf(written);
  return LANGUAGE_TAG.test(tag) ? tag : undefined;
}

export function iriOf(text = ''): string | undefined {
  const iri = mended(text).trim();
  return ABSOLUTE_IRI.test(iri) ? iri : undefined;
}

/** Those of the bounds that are ISO 8601 dates, unless they are out of order. */
export function possibleBounds({ earliest, latest }: About): Pick<About, 'earliest' | 'latest'> | undefined {
  const [first, last] = [earliest, latest].map((bound) => {
    const text = String(bound ?? '').trim();
    return BOUND.test(text) && boundsOf({ value: '', earliest: text }) ? text : undefined;
  });
  const bounds = { earliest: first, latest: last };
  return (first ?? last) && boundsOf({ value: '', ...bounds }) ? bounds : undefined;
}
