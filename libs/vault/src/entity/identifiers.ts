import type { OutsideIdentifier } from './description.js';

interface Authority {
  /** Its addresses, with the value as the first group. */
  readonly address: RegExp;
  readonly value: RegExp;
  readonly expected: string;
  readonly iriOf: (value: string) => string;
  /** The one way in which a value is stored. */
  readonly spell?: (value: string) => string;
  readonly hasCheckDigit?: true;
}

const compact = (value: string): string => value.replace(/[\s-]/g, '').toUpperCase();

/** The files whose identifiers are checked. Those of any other are kept as they come. */
const AUTHORITIES = new Map<string, Authority>(
  Object.entries({
    viaf: {
      address: /^(?:https?:\/\/)?(?:www\.)?viaf\.org\/(?:[a-z]{2}\/)?viaf\/([^/?#]+)/i,
      value: /^[1-9]\d{0,21}$/,
      expected: 'a VIAF number of up to 22 digits',
      iriOf: (value) => `http://viaf.org/viaf/${value}`,
    },
    isni: {
      address: /^(?:https?:\/\/)?(?:www\.)?isni\.org\/(?:isni\/)?([^/?#]+)/i,
      value: /^\d{15}[\dX]$/,
      expected: 'an ISNI of 16 digits, of which the last may be X',
      iriOf: (value) => `https://isni.org/isni/${value}`,
      spell: compact,
      hasCheckDigit: true,
    },
    orcid: {
      address: /^(?:https?:\/\/)?(?:www\.)?orcid\.org\/([^/?#]+)/i,
      value: /^(?:\d{4}-){3}\d{3}[\dX]$/,
      expected: 'an ORCID iD of 16 digits, of which the last may be X',
      iriOf: (value) => `https://orcid.org/${value}`,
      spell: (value) => compact(value).replace(/(.{4})(?=.)/g, '$1-'),
      hasCheckDigit: true,
    },
    geonames: {
      address: /^(?:https?:\/\/)?(?:www\.|sws\.)?geonames\.org\/([^/?#]+)/i,
      value: /^[1-9]\d{0,9}$/,
      expected: 'a GeoNames number of up to 10 digits',
      iriOf: (value) => `https://sws.geonames.org/${value}/`,
    },
    wikidata: {
      address: /^(?:https?:\/\/)?(?:www\.)?wikidata\.org\/(?:entity|wiki)\/([^/?#]+)/i,
      value: /^Q[1-9]\d*$/,
      expected: 'a Wikidata item, such as Q42',
      iriOf: (value) => `http://www.wikidata.org/entity/${value}`,
      spell: compact,
    },
  } satisfies Record<string, Authority>),
);

/** The scheme of identifiers that are whole IRIs. */
const WHOLE_IRI = 'uri';

/** An address becomes the bare value, so that two spellings of one identifier are equal. */
export function normaliseIdentifier(identifier: OutsideIdentifier): OutsideIdentifier {
  const [scheme, given] = [identifier.scheme.trim().toLowerCase(), identifier.value.trim()];
  const authority = AUTHORITIES.get(scheme);
  if (!authority) return scheme === WHOLE_IRI ? { scheme, value: given } : identifier;
  const value = authority.address.exec(given)?.[1] ?? given;
  return { scheme, value: authority.spell?.(value) ?? value };
}

/** Says why the value is none of its scheme, or nothing if it may be one. */
export function whyNoIdentifier(identifier: OutsideIdentifier): string | undefined {
  const { scheme, value } = normaliseIdentifier(identifier);
  if (scheme === WHOLE_IRI) return /^[A-Za-z][A-Za-z0-9+.-]*:./.test(value) ? undefined : 'must be an absolute IRI';
  const authority = AUTHORITIES.get(scheme);
  if (!authority) return undefined;
  if (!authority.value.test(value)) return `must be ${authority.expected}, or its address`;
  const isMistyped = authority.hasCheckDigit && !value.endsWith(checkDigitOf(compact(value).slice(0, -1)));
  return isMistyped ? 'has a wrong check digit, so one of its digits is mistyped' : undefined;
}

/** ISO 7064, MOD 11-2. */
function checkDigitOf(digits: string): string {
  const sum = digits.split('').reduce((total, digit) => (total + Number(digit)) * 2, 0);
  return '0123456789X'.charAt((12 - (sum % 11)) % 11);
}

export function iriOfIdentifier(identifier: OutsideIdentifier): string | undefined {
  const { scheme, value } = normaliseIdentifier(identifier);
  return scheme === WHOLE_IRI ? value : AUTHORITIES.get(scheme)?.iriOf(value);
}
