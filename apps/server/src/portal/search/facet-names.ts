import type { Shape } from '#libs/formats';
import type { FacetValue } from '#projections/search';
import type { Visit } from '../frame/visit.js';
import { institutionNameOf, labelOf, shapeOfFormat } from '../parts/names.js';
import { capitalised } from '../words/words.js';

/** Nothing for a facet of the core. */
export const formatOfFacet = (facet: string): string | undefined => /^([^.]+)\./.exec(facet)?.[1];

export function facetLabelOf({ t, registry }: Visit, facet: string): string {
  const format = formatOfFacet(facet);
  if (!format) return capitalised(t.term(facet));
  const path = facet.slice(format.length + 1).split('.');
  let shape: Shape = shapeOfFormat(registry, format);
  return path.map((name) => t.term(labelOf(name, (shape = shape.property(name))))).join(' › ');
}

export function valueLabelOf(
  { t, registry }: Visit,
  facet: string,
  { value, label, from, to }: Omit<FacetValue, 'count'>,
): string {
  if (facet === 'institution') return institutionNameOf(registry, value);
  if (facet === 'language') return languageNameOf(value, t.language);
  if (facet === 'century' && /^-?\d+$/.test(value)) {
    const n = ordinalOf(Math.abs(Number(value)), t.language);
    return t(value.startsWith('-') ? '{n} century BCE' : '{n} century', { n });
  }
  return label ?? (from === undefined || to === undefined ? value : value.replace(/\.\.<?/, ' – '));
}

export function languageNameOf(code: string, language: string): string {
  const isCode = /^[a-z]{2,3}$/.test(code);
  return (isCode && new Intl.DisplayNames(language, { type: 'language' }).of(code)) || code;
}

const ENDINGS: Readonly<Partial<Record<Intl.LDMLPluralRule, string>>> = { one: 'st', two: 'nd', few: 'rd' };

function ordinalOf(n: number, language: string): string {
  return n + (language === 'en' ? (ENDINGS[new Intl.PluralRules('en', { type: 'ordinal' }).select(n)] ?? 'th') : '.');
}
