import { TextDecoder } from 'node:util';
import iconv from 'iconv-lite';

/** Takes a text's bytes piece by piece, and then nothing. Gives U+FFFD for what it cannot read. */
export type Decode = (bytes?: Buffer) => string;

/** Node has no decoders for these. The first two are the code pages of Excel's "CSV (MS-DOS)". */
const BEYOND_NODE = ['ibm850', 'ibm852', 'utf-32le', 'utf-32be'] as const;

/** The one name of an encoding, if it is known. */
export function encodingCalled(label: string): string | undefined {
  const name = label
    .trim()
    .toLowerCase()
    .replace(/^(?:cp|win|windows)[-_ ]?(125\d)$/, 'windows-$1')
    .replace(/^(?:cp|ibm)?-?(85[02])$/, 'ibm$1')
    .replace(/^utf[-_ ]?(8|16|32)[-_ ]?(le|be)?(?:-sig|-bom)?$/, 'utf-$1$2')
    .replace(/^latin[-_ ]/, 'latin')
    .replace(/^utf-32$/, 'utf-32le');
  if (BEYOND_NODE.some((each) => each === name)) return name;
  try {
    return new TextDecoder(name).encoding;
  } catch {
    return undefined;
  }
}

export function decoderOf(encoding: string): Decode {
  const rare = BEYOND_NODE.find((each) => each === encoding);
  if (rare) {
    const decoder = iconv.getDecoder(rare, { stripBOM: false });
    return (bytes) => (bytes ? decoder.write(bytes) : (decoder.end() ?? ''));
  }
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return (bytes) => decoder.decode(bytes, { stream: !!bytes });
}
