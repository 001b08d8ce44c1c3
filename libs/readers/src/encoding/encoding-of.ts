import { beginsWith, firstBytes } from '../content.js';
import { isZip } from '../packing/zip.js';
import { type Source, UnreadableFile } from '../reader.js';
import { mended } from '../vetting.js';
import { belies, type Verdict, weighCodePages, wordIn } from './code-pages.js';
import { encodingCalled } from './decoders.js';
import { byteOrderMarkOf, wideEncodingOf, withoutMark } from './marks.js';
import { oddnessOf } from './oddness.js';
import { type Survey, surveyOf, validityOf, type Word } from './survey.js';

export interface Encoding {
  /** Given as the chosen one, it reads the file in the same way. */
  readonly encoding: string;
  readonly warning?: string;
}

const UTF_8 = 'utf-8';

const isWide = (encoding: string): boolean => /^utf-(16|32)/.test(encoding);
const isSingleByte = (encoding: string): boolean => /^(windows-|iso-8859-|ibm|koi8-)/.test(encoding);
const isUtf8WithStrays = ({ sound, unsound }: Survey): boolean => sound >= 2 * unsound - 1 && sound > 0;
const isPlainlyNotUtf8 = ({ sound, unsound }: Survey): boolean => sound === 0 && unsound > 2;

/**
 * A byte-order mark counts first, then what the user has chosen, then what the file declares, each unless the bytes
 * plainly belie it. A code page that is none of these is taken only on clear evidence, and with a warning.
 */
export async function encodingOf(source: Source, chosen?: string, declared?: string): Promise<Encoding> {
  const head = await firstBytes(source);
  if (isZip(head) || beginsWith(head, '\xD0\xCF\x11\xE0')) {
    throw new UnreadableFile('this is no text, but perhaps an XLSX, XLS or ODS workbook. Leave --format out.');
  }
  const marked = byteOrderMarkOf(head)?.encoding;
  const wide = marked ?? wideEncodingOf(head);
  if (wide && isWide(wide)) return { encoding: wide };

  const validity = await validityOf(source);
  if (marked && validity !== 'other') return { encoding: marked };
  const survey = validity === 'other' ? await surveyOf(withoutMark(source)) : undefined;
  if (marked && survey && !isPlainlyNotUtf8(survey)) return { encoding: marked };

  const isUtf8 = survey ? isUtf8WithStrays(survey) : validity === UTF_8;
  if (chosen !== undefined) return { encoding: checkedChoice(chosen, isUtf8, survey, head) };
  const claim = marked ?? declared;
  if (survey && !isUtf8) return codePageOf(survey, claim);
  const isBelied = isUtf8 && claim !== undefined && encodingCalled(claim) !== UTF_8;
  return isBelied
    ? { encoding: UTF_8, warning: `the file says that it is in ${claim}, but it is in UTF-8, and was read so.` }
    : { encoding: (validity === 'ascii' && narrowEncodingCalled(claim)) || UTF_8 };
}

/** A declaration that could be read without zeros between its letters is not in UTF-16. */
function narrowEncodingCalled(label: string | undefined): string | undefined {
  const encoding = label === undefined ? undefined : encodingCalled(label);
  return encoding && !isWide(encoding) ? encoding : undefined;
}

function checkedChoice(chosen: string, isUtf8: boolean, survey: Survey | undefined, head: Buffer): string {
  const encoding = encodingCalled(chosen);
  if (!encoding) {
    throw new UnreadableFile(
      `"${chosen}" is not a known encoding. Try utf-8, utf-16le, windows-1250, windows-1252 or iso-8859-2.`,
    );
  }
  if (isWide(encoding) && !head.includes(0)) {
    throw new UnreadableFile(`the text is not ${encoding.toUpperCase()}. Leave --encoding out.`);
  }
  if (isUtf8 && !encoding.startsWith('utf-')) {
    throw new UnreadableFile(`the text is UTF-8, and reading it as ${encoding} would garble it. Leave --encoding out.`);
  }
  if (encoding === UTF_8 && survey && isPlainlyNotUtf8(survey)) {
    const advice = 'Leave --encoding out, or name a code page such as windows-1250.';
    throw new UnreadableFile(`the text is not valid UTF-8. ${advice}`, survey.firstUnsound?.line);
  }
  return encoding;
}

function codePageOf(survey: Survey, claim: string | undefined): Encoding {
  const claimed = narrowEncodingCalled(claim);
  const isPageClaimed = claimed !== undefined && claimed !== UTF_8;
  if (isPageClaimed && !isSingleByte(claimed)) return { encoding: claimed };

  const verdict = weighCodePages(survey.words);
  if (isPageClaimed && !belies(verdict, claimed, survey.words)) return { encoding: claimed };
  if (survey.firstSound && isMixture(survey, verdict)) throw mixture(survey.firstSound, survey);
  const [best, next] = verdict.candidates;
  if (best && verdict.isClear) {
    const fact = claim ? `the file says that it is in ${claim}, which its bytes belie` : 'the text is not UTF-8';
    const telling = best.words.filter((word, index) => word !== next?.words[index]);
    const sample = telling.find((word) => /\p{L}{3}/u.test(word)) ?? telling[0];
    const advice = 'If that is wrong, name the encoding with --encoding.';
    return {
      encoding: best.encoding,
      warning: `${fact}. It was read as ${best.encoding}, which gives "${sample}". ${advice}`,
    };
  }
  if (claimed === UTF_8 && !isPlainlyNotUtf8(survey)) return { encoding: UTF_8 };
  throw doubt(verdict, survey);
}

/** A word of a code page may be valid UTF-8 by chance, but then it makes sense in that code page too. */
function isMixture({ words, sound, unsound }: Survey, { candidates: [best] }: Verdict): boolean {
  const isBetterAsUtf8 = (word: Word, index: number): boolean =>
    oddnessOf([wordIn(UTF_8, word)]) + 2 < oddnessOf([best?.words[index] ?? '']);
  return sound > 0 && (sound > unsound / 4 || words.some(isBetterAsUtf8));
}

function mixture(soundWord: Word, { firstUnsound }: Survey): UnreadableFile {
  return new UnreadableFile(
    `the text is not valid UTF-8 here, though "${wordIn(UTF_8, soundWord)}" on line ${soundWord.line} is. ` +
      'If files in two encodings were joined, import them apart. Or give --encoding utf-8, and lose the other characters.',
    firstUnsound?.line,
  );
}

/** Shows the word on which the candidates differ most. */
function doubt({ candidates }: Verdict, { words }: Survey): UnreadableFile {
  const readings = words.map((_, index) => new Set(candidates.map((candidate) => candidate.words[index])).size);
  const index = readings.indexOf(Math.max(...readings));
  const shown = candidates.map(({ encoding, words: read }) => `"${mended(read[index] ?? '')}" in ${encoding}`);
  return new UnreadableFile(
    `the text is not valid UTF-8, and its encoding is not clear: a word reads ${shown.join(', ')}. Name the encoding with --encoding.`,
    words[index]?.line,
  );
}
