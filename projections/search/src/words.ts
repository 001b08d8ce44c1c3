/** Letters that Unicode does not split into a base and a mark. */
const PLAIN: Readonly<Record<string, string>> = {
  ł: 'l',
  ø: 'o',
  đ: 'd',
  ð: 'd',
  ħ: 'h',
  ı: 'i',
  ß: 'ss',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  ς: 'σ',
};
const WITHOUT_SPACES = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/gu;
const LONGEST_WORD = 100;

/** Takes away case and diacritics. It is done here rather than in PostgreSQL, so that no server setting can change it. */
export function fold(text: string): string {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[\p{M}\u00AD]/gu, '')
    .replace(/[łøđðħıßæœþς]/g, (letter) => PLAIN[letter] ?? letter);
}

/** Folded runs of letters and digits, which need no quoting in a tsvector or a tsquery. */
export function wordsOf(text: string): string[] {
  const words =
    fold(text)
      .replace(WITHOUT_SPACES, ' $& ')
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.map((word) => cut(word, LONGEST_WORD));
}

/** Never between the halves of a surrogate pair. */
export function cut(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length).replace(/[\uD800-\uDBFF]$/, '');
}

export type Weight = 'A' | 'B' | 'C';

/** PostgreSQL refuses a tsvector above 1 MB, and a position above 16383. */
const MOST_BYTES = 900_000;
const LAST_POSITION = 16_383;
const MOST_POSITIONS_OF_A_WORD = 4;

/** If there are too many different words, those of the last texts are left out. */
export function tsvectorOf(texts: readonly (readonly [string, Weight])[]): string {
  const positions = new Map<string, string[]>();
  let position = 0;
  let bytes = 0;
  for (const [text, weight] of texts) {
    for (const word of wordsOf(text)) {
      position = Math.min(position + 1, LAST_POSITION);
      const earlier = positions.get(word);
      if (earlier) {
        if (earlier.length < MOST_POSITIONS_OF_A_WORD) earlier.push(`${position}${weight}`);
      } else if (bytes < MOST_BYTES) {
        positions.set(word, [`${position}${weight}`]);
        bytes += Buffer.byteLength(word) + 4 + 2 * MOST_POSITIONS_OF_A_WORD;
      }
    }
  }
  return [...positions].map(([word, places]) => `'${word}':${places.join(',')}`).join(' ');
}

export function tsqueryOf(text: string): string {
  return [...new Set(wordsOf(text))].map((word) => `'${word}'`).join(' & ');
}
