import type { Dating } from '#libs/vault';
import { element, type XmlElement } from '#libs/xml';
import { LOCAL_SUBFIELD, type LocalKey } from './conventions.js';

/** One without a value is left out. */
export type Subfield = readonly [code: string, value: string | undefined];

/** Nothing, if no subfield has a value. */
export function dataField(tag: string, indicators: string, subfields: readonly Subfield[]): XmlElement[] {
  const content = subfields.flatMap(([code, value]) => (value ? element('subfield', value, { code }) : []));
  const [ind1 = ' ', ind2 = ' '] = indicators;
  return content.length > 0 ? [element('datafield', content, { tag, ind1, ind2 })] : [];
}

export const local = (key: LocalKey, value: string | number | undefined): Subfield => [
  LOCAL_SUBFIELD,
  value === undefined ? undefined : `${key}:${value}`,
];

export const periodSubfieldsOf = (period: Dating | undefined): Subfield[] => [
  local('period', period?.value),
  local('earliest', period?.earliest),
  local('latest', period?.latest),
];
