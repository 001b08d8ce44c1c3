/**
 * Brings a date in English or Polish to a few plain words and numbers, with one space between them: "2. poł. XVIII w."
 * becomes "2 half 18 century", and "c. 3 maja 1791" becomes "3 m5 1791". A word that is not known stays.
 */
export function plainWordsOf(text: string): string {
  const folded = text
    // In capitals it is a numeral.
    .replaceAll(' i ', ' and ')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/\p{M}/gu, '')
    .replaceAll('ł', 'l');
  const spaced = ` ${rewritten(folded, SIGNS).trim().replace(/\s+/g, ' ')} `;
  const words = rewritten(spaced, PHRASES).trim().split(' ').map(plainWordOf);
  return rewritten(words.filter(Boolean).join(' '), IDIOMS);
}

type Rewrite = readonly [RegExp, string];

function rewritten(text: string, rewrites: readonly Rewrite[]): string {
  return rewrites.reduce((result, [pattern, replacement]) => result.replace(pattern, replacement), text);
}

const SIGNS: readonly Rewrite[] = [
  [/[‐-―−]/g, '-'],
  [/\[ ?i\. ?e\./g, ' or '],
  [/(?<=\d-)w(?=\d)/g, 'week '],
  [/^(?:\? ?- ?|- ?(?=\d\d?\.))/g, 'before '],
  [/\b(\d\d)\?\?/g, '$1xx'],
  [/\b(1\d\d|20\d)\?(?! ?[a-z])/g, '$1x'],
  [/\b(\d{1,3})[, ](\d{3})\b(?=.*\b(?:b\.? ?c|p\.? ?n))/g, '$1$2'],
  [/[[\]?~©'’\\]/g, ''],
  // Libraries write an unknown digit as a dash, a dot or a letter.
  [/\b(\d\d)(?:--|uu|xx|\.\.)(?![\w.])/g, '$1xx'],
  [/\b(1\d\d|20\d)-(?! ?\w)|\b(\d{3})[ux]\b/g, '$1$2x'],
  [/\b(\d{4})([-/.])(\d\d?)\2(\d\d?)\b/g, '$4 $3 $1'],
  [/^(\d{4})(\d\d)(\d\d)$/g, '$3 $2 $1'],
  [/\b(\d{4})-(0[1-9]|1[0-2])\b(?= ?[-/] ?\d{4})|(?<=\b\d{4}-\d\d ?[-/] ?)(\d{4})-(\d\d)\b/g, '$2$4 $1$3'],
  [/\b(\d\d?)[-/](\d\d?)[-/](\d{4})\b/g, '$1 $2 $3 unordered'],
  [/(\d)-?(?:st|nd|rd|th|sz[aey]|g[aie]|ci?[ae]|t[aey]|m[aey]|tych|ego)\b/g, '$1 '],
  [/(?<=[a-z])(?=\d)|(?<=\d)(?=[a-z])(?!(?:s|xx?)\b)/g, ' '],
  [/\b(early|mid)-(?=mid|late)/g, '$1 to '],
  [/\b(mid|early|late|pre|post)-/g, '$1 '],
  [/twenty-first/g, '21'],
  [/-(?=century)/g, ' '],
  [/-+|\//g, ' to '],
  [/[,;(]/g, ' , '],
  [/[.):]/g, ' '],
  [/&/g, ' and '],
];

const PHRASES: readonly Rewrite[] = [
  [/ (?:p ?n ?e|przed nasza era|przed (?:chr|chrystusem)|b ?c(?: ?e)?)(?= )/g, ' bce'],
  [/ (?:n ?e|naszej ery|po (?:chr|chrystusie)|a ?d|c e)(?= )/g, ' ce'],
  [/ (?:not? (?:later than|after)|nie (?:pozniej niz|po))(?= )/g, ' before'],
  [/ (?:not? (?:earlier than|before)|nie (?:wczesniej niz|przed))(?= )/g, ' after'],
  [/ (?:, )?(?:or|lub|albo|and) (?:later|after|pozniej)(?= $| ,)/g, ' onwards'],
  [/ (?:, )?(?:or|lub|albo|and) (?:earlier|before|wczesniej)(?= )/g, ' backwards'],
  [
    /^ (?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|poniedzialek|wtorek|sroda|czwartek|piatek|sobota|niedziela)(?: ,)?(?= )/g,
    '',
  ],
  [/^ w ([ivx]+) $/g, ' $1 century '],
  // After a number these two letters mean a century, and otherwise "circa" and "in".
  [/(?<= (?:\d\d?|[ivx]+)) [cw](?= )/g, ' century'],
  [/ (?:between|miedzy|pomiedzy) (.+?) (?:and|a)(?= )/g, ' $1 to'],
  [/ (?:from|od) (.+?) (?:to|do|until|till)(?= )/g, ' $1 to'],
  [/(?<=\d) (?:do|until|till|through)(?= )/g, ' to'],
];

const MONTHS = [
  'jan january sty styczen stycznia styczniu',
  'feb february lut luty lutego lutym',
  'mar march marzec marca marcu',
  'apr april kwi kwiecien kwietnia kwietniu',
  'may maj maja maju',
  'jun june cze czerwiec czerwca czerwcu',
  'jul july lip lipiec lipca lipcu',
  'aug august sie sierpien sierpnia sierpniu',
  'sep sept september wrz wrzesien wrzesnia wrzesniu',
  'oct october paz pazdziernik pazdziernika pazdzierniku',
  'nov november lis listopad listopada listopadzie',
  'dec december gru grudzien grudnia grudniu',
];

const ENGLISH_ORDINALS = `first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth
  fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth`;
const POLISH_ORDINALS = 'pierwsz drug trzec czwart';
const POLISH_DECADES = `dziesiat dwudziest trzydziest czterdziest piecdziesiat szescdziesiat siedemdziesiat
  osiemdziesiat dziewiecdziesiat`;

/** Each plain word, and what is written for it. Doubt and small words leave the bounds as they are. */
const MEANINGS: Readonly<Record<string, string>> = {
  '': `c ca ci cca circa about around approx approximately probably possibly perhaps ok okolo prawdopodobnie zapewne
    the of in w z ze na present obecnie`,
  year: 'r rok roku',
  century: 'centuries cent ww wiek wieku wieki wiekow wiekach stulecie stulecia stuleciu',
  millennium: 'millennia tys tysiaclecie tysiaclecia tysiacleciu',
  decade: 'l lata lat latach',
  half: 'pol polowa polowy polowie',
  quarter: 'cw cwierc cwierci',
  tercet: 'tercja tercji',
  early: 'beginning pocz poczatek poczatku',
  mid: 'middle',
  late: 'end k kon koniec konca koncu schylek schylku',
  last: 'ostatnia ostatniej ost',
  turn: 'przelom przelomie przelomu',
  season: 'spring summer autumn fall wiosna lato latem jesien jesienia',
  winter: 'zima',
  before: 'by until till pre ante przed do',
  after: 'since from post po od',
  or: 'lub albo',
  and: 'oraz',
  event: `made modeled modelled designed painted drawn dated exhibited published engraved printed issued created cast copyright cop wyd wydano
    druk dr dat datowany`,
};

const listed = (text: string): string[] => text.split(/\s+/);

const PLAIN_WORDS = new Map<string, string>([
  ...Object.entries(MEANINGS).flatMap(([plain, words]) => listed(words).map((word) => [word, plain] as const)),
  ...MONTHS.flatMap((names, index) => listed(names).map((name) => [name, `m${index + 1}`] as const)),
  ...listed(ENGLISH_ORDINALS).map((word, index) => [word, `${index + 1}`] as const),
  ...inflected(POLISH_ORDINALS, ['a', 'ia', 'ej', 'iej'], 1),
  ...inflected(POLISH_DECADES, ['e', 'ych'], 10),
]);

function inflected(stems: string, endings: string[], step: number): (readonly [string, string])[] {
  return listed(stems).flatMap((stem, index) =>
    endings.map((ending) => [stem + ending, `${(index + 1) * step}`] as const),
  );
}

/** A century, a month or a year. Between those, numerals are mostly words: "c", "l", "di". */
const NUMERAL = /^(?=.)(?:mm?(?:cm|cd|d?c{0,4})(?:xc|xl|l?x{0,4})|x{0,3})(?:ix|iv|v?i{0,4})$/;
const NUMERALS: Readonly<Record<string, number>> = { i: 1, v: 5, x: 10, l: 50, c: 100, d: 500, m: 1000 };

function plainWordOf(word: string): string {
  if (!NUMERAL.test(word) || /^(?:m.?|mix)$/.test(word)) return PLAIN_WORDS.get(word) ?? word;
  const values = word.split('').map((letter) => NUMERALS[letter] ?? 0);
  return String(values.reduce((sum, value, place) => sum + (value < (values[place + 1] ?? 0) ? -value : value), 0));
}

const IDIOMS: readonly Rewrite[] = [
  [/^(?:1 )?event (?:event )?/, ''],
  [/\b(m\d+ \d\d?(?: to \d\d?)?|m\d+) , (?=\d{4}\b)/g, '$1 '],
  [/, or\b/g, 'or'],
  [/(?<=\d{3}s?) (?=event\b)/g, ' , '],
  [/ , (?=b?ce\b)/g, ' '],
  [/ , (?:before|earlier|wczesniej)$/g, ' backwards'],
  [/ , (?:after|later|pozniej)$/g, ' onwards'],
  [/^century (\d+(?: to \d+)?)\b/g, '$1 century'],
  [/^after (.+?) (?:, |and |a )?before\b/, '$1 to'],
  [/\bdecade (\d0) (to|and|or) (?=\d0 )/g, 'decade $1 $2 decade '],
  [/\bdecade (?=\d{4})/g, ''],
  [/\b([123]|last) 3 (?=\d+ century)/g, '$1 tercet '],
  [/\bturn (\d+) (?:century )?(?:and|to) /g, 'late $1 to early '],
  [/\bce (\d+)\b/g, '$1 ce'],
];
