import { TextDecoder } from 'node:util';

/** Takes a text's bytes piece by piece, and then nothing. Gives U+FFFD for what it cannot read. */
export type Decode = (bytes?: Buffer) => string;

/** The upper halves of the code pages of Excel's "CSV (MS-DOS)", which Node lacks. */
const DOS_PAGES = new Map([
  [
    'ibm850',
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\u00AD±‗¾¶§÷¸°¨·¹³²■\u00A0',
  ],
  [
    'ibm852',
    'ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\u00AD˝˛ˇ˘§÷¸°¨˙űŘř■\u00A0',
  ],
]);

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
  if (DOS_PAGES.has(name) || /^utf-32[lb]e$/.test(name)) return name;
  try {
    return new TextDecoder(name).encoding;
  } catch {
    return undefined;
  }
}

export function decoderOf(encoding: string): Decode {
  const upperHalf = DOS_PAGES.get(encoding);
  if (upperHalf) {
    return (bytes) =>
      bytes?.toString('latin1').replace(/[\x80-\xFF]/g, (byte) => upperHalf.charAt(byte.charCodeAt(0) - 0x80)) ?? '';
  }
  if (encoding.startsWith('utf-32')) return utf32Decoder(encoding === 'utf-32le');
  const decoder = new TextDecoder(encoding, { ignoreBOM: true });
  return (bytes) => decoder.decode(bytes, { stream: !!bytes });
}

function utf32Decoder(isLittleEndian: boolean): Decode {
  let rest = Buffer.alloc(0);
  return (bytes) => {
    if (!bytes) return rest.length > 0 ? '\uFFFD' : '';
    const all = Buffer.concat([rest, bytes]);
    rest = all.subarray(all.length - (all.length % 4));
    let text = '';
    for (let at = 0; at + 4 <= all.length; at += 4) {
      const code = isLittleEndian ? all.readUInt32LE(at) : all.readUInt32BE(at);
      text += code > 0x10ffff ? '\uFFFD' : String.fromCodePoint(code);
    }
    return text;
  };
}
