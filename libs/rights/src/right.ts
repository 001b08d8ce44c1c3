import type { CoreValue } from '#libs/vault';
import { type CopyrightStatus, standardRightOf } from './standard.js';

/** What a value of the core's `rights` says. */
export interface Right {
  readonly kind: 'licence' | 'statement' | 'restriction' | 'holder';
  readonly iri?: string;
  /** Only for a standard statement, which tells it. */
  readonly copyright?: CopyrightStatus;
}

/** Dublin Core's refinements of `rights`, and EAD's and MODS's names for them, in lower case. */
const KINDS_BY_QUALIFIER = new Map<string, Right['kind']>([
  ['license', 'licence'],
  ['licence', 'licence'],
  ['accessrights', 'restriction'],
  ['access', 'restriction'],
  ['restrictiononaccess', 'restriction'],
  ['rightsholder', 'holder'],
]);

/** For a text that says more than a standard name. The first that matches it or its IRI counts. */
const STANDARD: readonly (readonly [RegExp, Right])[] = [
  [
    /creativecommons\.org\/publicdomain\/mark\/|^((CC|creative commons)[ :-]*)?(public domain mark|PDM)\b/i,
    { kind: 'statement', copyright: 'public domain' },
  ],
  [/creativecommons\.org\/(licenses|publicdomain\/zero)\/|^(CC[ -]?(0|BY)|creative commons)\b/i, { kind: 'licence' }],
  [/rightsstatements\.org\/\w+\/InC[/-]|^in copyright$/i, { kind: 'statement', copyright: 'copyrighted' }],
  [/rightsstatements\.org\/\w+\/NoC-/i, { kind: 'statement', copyright: 'public domain' }],
  [/rightsstatements\.org\/\w+\/(CNE|UND|NKC)\//i, { kind: 'statement', copyright: 'unknown' }],
];

/** Terms of access that restrict nothing: OpenAIRE's, COAR's, the EU's, and the usual words in English and Polish. */
const OPEN =
  /(semantics\/openAccess|access_right\/c_abf2|access-right\/PUBLIC)$|^((open|free|public|unrestricted)( ?access)?|no restrictions?|(otwarty|wolny) dostęp|dostęp (otwarty|nieograniczony)|bez ograniczeń)\.?$/i;

/** What is neither qualified nor standard is a statement in the provider's own words. */
export function rightOf({ value, iri: given, qualifier = '' }: CoreValue): Right {
  const text = value.trim();
  const iri = given ?? (/^https?:\/\/\S+$/.test(text) ? text : undefined);
  const kind = KINDS_BY_QUALIFIER.get(qualifier.toLowerCase().replace(/^.*[:/]|\s/g, ''));
  if (kind === 'holder') return { kind, iri };
  const standard = standardRightOf(iri ?? '') ?? standardRightOf(text);
  if (standard)
    return {
      kind: standard.copyright ? 'statement' : 'licence',
      copyright: standard.copyright,
      iri: iri ?? standard.iri,
    };
  const matches = (pattern: RegExp): boolean => pattern.test(iri ?? '') || pattern.test(text);
  if (matches(OPEN)) return { kind: kind === 'licence' ? kind : 'statement', iri };
  return { kind: kind ?? 'statement', ...STANDARD.find(([pattern]) => matches(pattern))?.[1], iri };
}
