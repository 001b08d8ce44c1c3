export type CopyrightStatus = 'copyrighted' | 'public domain' | 'unknown';

/** A licence of Creative Commons, its Public Domain Mark, or a statement of RightsStatements.org. */
export interface StandardRight {
  /** The same for every way of writing it. */
  readonly label: string;
  /** A licence that is named without its version has none. */
  readonly iri?: string;
  /** Only a statement tells it. */
  readonly copyright?: CopyrightStatus;
}

export const CC0 = { label: 'CC0 1.0', iri: 'http://creativecommons.org/publicdomain/zero/1.0/' };
export const PUBLIC_DOMAIN = {
  label: 'Public Domain Mark',
  iri: 'http://creativecommons.org/publicdomain/mark/1.0/',
  copyright: 'public domain',
} as const;

export const statementIriOf = (code: string): string => `http://rightsstatements.org/vocab/${code}/1.0/`;

/** Each with its code, its status and its name. */
const STATEMENTS: readonly (readonly [string, CopyrightStatus, string])[] = [
  ['InC', 'copyrighted', 'In Copyright'],
  ['InC-OW-EU', 'copyrighted', 'In Copyright - EU Orphan Work'],
  ['InC-EDU', 'copyrighted', 'In Copyright - Educational Use Permitted'],
  ['InC-NC', 'copyrighted', 'In Copyright - Non-Commercial Use Permitted'],
  ['InC-RUU', 'copyrighted', 'In Copyright - Rights-holder(s) Unlocatable or Unidentifiable'],
  ['NoC-CR', 'public domain', 'No Copyright - Contractual Restrictions'],
  ['NoC-NC', 'public domain', 'No Copyright - Non-Commercial Use Only'],
  ['NoC-OKLR', 'public domain', 'No Copyright - Other Known Legal Restrictions'],
  ['NoC-US', 'public domain', 'No Copyright - United States'],
  ['CNE', 'unknown', 'Copyright Not Evaluated'],
  ['UND', 'unknown', 'Copyright Undetermined'],
  ['NKC', 'unknown', 'No Known Copyright'],
];

const lettersOf = (name: string): string => name.toLowerCase().replace(/\P{L}/gu, '');

const STATEMENTS_BY_NAME = new Map(
  STATEMENTS.flatMap(([code, copyright, label]) => {
    const right: StandardRight = { label, iri: statementIriOf(code), copyright };
    return [[lettersOf(label), right] as const, [`/${code.toLowerCase()}`, right] as const];
  }),
);

const TERMS = 'by(?:[ -]nc)?(?:[ -](?:sa|nd))?';
const VERSION = String.raw`[1-4]\.0|2\.[15]`;

type Reading = (match: readonly (string | undefined)[]) => StandardRight | undefined;

const licence: Reading = ([, written = '', version, port]) => {
  const terms = written.replaceAll(' ', '-');
  const parts = [terms, version, port].filter(Boolean);
  const iri = version && `http://creativecommons.org/licenses/${parts.join('/').toLowerCase()}/`;
  return { label: `CC ${parts.join(' ').toUpperCase()}`, iri };
};

/** The first that matches the whole of an IRI or a name counts. */
const READINGS: readonly (readonly [RegExp, Reading])[] = [
  [
    new RegExp(
      String.raw`^creativecommons\.org/licenses/(${TERMS})/(${VERSION})(?:/([a-z]{2}|igo)(?=/|$))?(?:/\S*)?$`,
      'i',
    ),
    licence,
  ],
  [new RegExp(String.raw`^CC[ -](${TERMS})(?:[ -](${VERSION})(?:[ -]([a-z]{2}|igo))?)?$`, 'i'), licence],
  [
    /^creativecommons\.org\/publicdomain\/zero\/\S*$|^(CC[ -]?0|(CC|creative commons) zero)([ -]1\.0)?( universal)?( public domain dedication)?$/i,
    () => CC0,
  ],
  [
    /^creativecommons\.org\/publicdomain\/mark\/\S*$|^((CC|creative commons)[ :-]+)?(public domain( mark)?|PDM|domena publiczna|znak domeny publicznej)( 1\.0)?$/i,
    () => PUBLIC_DOMAIN,
  ],
  [
    /^rightsstatements\.org\/(?:vocab|page)\/([\w-]+)(?:\/\S*)?$/i,
    ([, code = '']) => STATEMENTS_BY_NAME.get(`/${code.toLowerCase()}`),
  ],
  [/^\D+$/, ([name = '']) => STATEMENTS_BY_NAME.get(lettersOf(name))],
];

/** A licence's name in full, in English or Polish, is read by way of its short form. */
const SHORT_FORMS: readonly (readonly [RegExp, string?])[] = [
  [/^(this \w+ is )?licen[sc]ed under (an? |the )?|\.$/gi],
  [/^https?:\/\/(www\.)?(spdx\.org\/licenses\/)?|^licen(se|ce|cja):? | licen[sc]e$/gi],
  [
    /^((creative commons|CC)[ :–-]+(attribution|uznanie autorstwa)|(attribution|uznanie autorstwa)(?=.*\d\.\d))/i,
    'CC BY',
  ],
  [/(?<=^CC.*)[ ,–-]+(non[ -]?commercial|użycie niekomercyjne)/i, '-NC'],
  [/[ ,–-]+(share[ -]?alike|na tych samych warunkach)/i, '-SA'],
  [/[ ,–-]+(no ?deriv(s|atives|ative works)|bez utworów zależnych)/i, '-ND'],
  [/ (international|unported|generic|międzynarodow[ae])$/i],
];

/** Versions before 4.0 were ported to countries, whose codes are in their short forms. */
const PORTS =
  'AR AT AU BE BR CA CH CZ DE DK EE ES FI FR GR HR HU IE IT JP LU MX NL NO NZ PL PT RO RS SE SI US ZA'.split(' ');
const CODES_OF_PORTS = new Map([
  ['czech republic', 'CZ'],
  ...['en', 'pl'].flatMap((language) => {
    const names = new Intl.DisplayNames(language, { type: 'region' });
    return PORTS.map((code) => [names.of(code)?.toLowerCase() ?? code, code] as const);
  }),
]);

const LONGEST_NAME = 300;
/** As in "Attribution 4.0 International (CC BY 4.0)", or a name with its address after it. */
const SAID_TWICE = /^(.+?)[ ,:]+(?:\((CC[^()]+|public domain|https?:[^()\s]+)\)|(https?:\S+))\.?$/i;

/** Only if the text says nothing else, for whatever else it says may be stricter. */
export function standardRightOf(written: string): StandardRight | undefined {
  if (written.length > LONGEST_NAME) return undefined;
  const text = written.trim();
  const [, name, bracketed, address] = SAID_TWICE.exec(text) ?? [];
  if (!name) return read(text);
  const [first, second] = [read(name), read(bracketed ?? address ?? '')];
  return first && second && (first.label === second.label || (!first.iri && second.label.startsWith(`${first.label} `)))
    ? second
    : undefined;
}

function read(written: string): StandardRight | undefined {
  const text = SHORT_FORMS.reduce((name, [long, short = '']) => name.replace(long, short), written).replace(
    /(?<=\d\.\d )\D+$/,
    (country) => CODES_OF_PORTS.get(country.toLowerCase()) ?? country,
  );
  for (const [pattern, reading] of READINGS) {
    const match = pattern.exec(text);
    if (match) return reading(match);
  }
  return undefined;
}
