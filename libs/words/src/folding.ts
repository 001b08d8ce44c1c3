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

/** Marks that writers may leave out. In other scripts, such as Devanagari, a mark is a letter of the word. */
const OPTIONAL_MARK =
  /(?<=[\p{Script=Latin}\p{Script=Greek}\p{Script=Cyrillic}\p{Script=Hebrew}\p{scx=Arabic}])\p{M}+/gu;

export const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

/** Takes away case and diacritics. */
export function fold(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(OPTIONAL_MARK, '')
    .replace(/[łøđðħıßæœþς]/g, (letter) => PLAIN[letter] ?? letter);
}

/** Never between the halves of a surrogate pair. */
export function cut(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, length).replace(/[\uD800-\uDBFF]$/, '');
}
