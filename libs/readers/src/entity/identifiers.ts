import { normaliseIdentifier, type OutsideIdentifier, whyNoIdentifier } from '#libs/vault';
import { isWebAddress } from '../rules/index.js';

/** Its record may not name its scheme. */
export type DraftIdentifier = Pick<OutsideIdentifier, 'value'> & Partial<OutsideIdentifier>;

/** Those that an address tells. */
const KNOWN_BY_ADDRESS = ['viaf', 'isni', 'orcid', 'geonames', 'wikidata'];

/** Other spellings of schemes, and the codes that MARC has for their keepers. */
const SYNONYMS = new Map([
  ...[...KNOWN_BY_ADDRESS, 'uri', 'lccn', 'gnd'].map((scheme) => [scheme, scheme] as const),
  ['de-588', 'gnd'],
  ['dlc', 'lccn'],
  ['wkp', 'wikidata'],
]);

/** Each once and in its usual spelling. One that is malformed is kept under a scheme that nothing checks. */
export function settledIdentifiers(drafts: readonly DraftIdentifier[]): {
  identifiers: OutsideIdentifier[];
  warnings: string[];
} {
  const identifiers = new Map<string, OutsideIdentifier>();
  const warnings: string[] = [];
  for (const draft of drafts) {
    const value = draft.value.trim();
    if (value === '') continue;
    const given = { scheme: schemeOf(draft.scheme?.trim() ?? '', value), value };
    const fault = whyNoIdentifier(given);
    const kept = fault ? { scheme: `${given.scheme}-unchecked`, value } : normaliseIdentifier(given);
    if (fault) warnings.push(`the ${given.scheme} identifier "${value}" ${fault}. It is kept under "${kept.scheme}".`);
    identifiers.set(JSON.stringify([kept.scheme, kept.value]), kept);
  }
  return { identifiers: [...identifiers.values()], warnings };
}

function schemeOf(named: string, value: string): string {
  const scheme = SYNONYMS.get(named.toLowerCase()) ?? named;
  if (!['', 'uri', 'url'].includes(scheme)) return scheme;
  if (!isWebAddress(value)) return scheme || 'local';
  const isAddressOf = (known: string): boolean => !whyNoIdentifier({ scheme: known, value });
  return KNOWN_BY_ADDRESS.find(isAddressOf) ?? (scheme || 'uri');
}
