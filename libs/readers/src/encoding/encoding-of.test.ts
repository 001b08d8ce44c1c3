import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { encodingOf, textOf } from '../text.js';
import { decoderOf } from './decoders.js';

function sourceOf(bytes: Buffer, chunkSize: number) {
  const count = Math.ceil(bytes.length / chunkSize);
  return () =>
    Readable.from(Array.from({ length: count }, (_, n) => bytes.subarray(n * chunkSize, (n + 1) * chunkSize)));
}

async function read(bytes: Buffer, chosen?: string, declared?: string, chunkSize = 65_536) {
  const source = sourceOf(bytes, chunkSize);
  const found = await encodingOf(source, chosen, declared);
  let text = '';
  for await (const piece of textOf(source, found.encoding)) text += piece;
  return { ...found, text };
}

function saved(text: string, codePage: string) {
  const characters = decoderOf(codePage)(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)));
  return Buffer.from(text.split('').map((character) => characters.indexOf(character)));
}

function utf32(text: string) {
  return Buffer.from(Uint32Array.from(Array.from(text), (character) => character.codePointAt(0) ?? 0).buffer);
}

const latin1 = (bytes: string) => Buffer.from(bytes, 'latin1');
const POLISH = 'Łódź nocą;Książka o świcie\n';

describe('a code page that is not marked', () => {
  it.each([
    ['windows-1250', POLISH],
    ['iso-8859-2', POLISH],
    ['ibm852', POLISH],
    ['windows-1250', 'Gdańsk'],
    ['windows-1250', 'PÓŁKA Z KSIĄŻKAMI, ŁÓDŹ'],
    ['windows-1250', 'Dvořák: Příběh města, žluťoučký kůň'],
    ['iso-8859-2', 'Dvořák: Příběh města, žluťoučký kůň'],
    ['windows-1252', 'Dürer'],
    ['windows-1252', 'España, Sèvres, København, São Paulo'],
    ['windows-1252', '“Untitled” – £20, 4 m²'],
    ['windows-1251', 'Вид на Неву зимой'],
    ['windows-1251', 'Краєвид із Києва, українська ікона'],
    ['koi8-r', 'Вид на Неву зимой, Портрет неизвестного'],
    ['windows-1253', 'Άποψη της Ακρόπολης από τον λόφο'],
  ])('is found to be %s from %j, with a warning', async (encoding, text) => {
    const bytes = saved(text, encoding);
    const expected = { encoding, text, warning: expect.stringContaining(`read as ${encoding}, which gives "`) };
    expect(await read(bytes)).toEqual(expected);
    expect(await read(bytes, undefined, undefined, 1)).toEqual(expected);
    expect(await read(bytes, encoding)).toEqual({ encoding, text });
  });

  it('is decoded as its own table has it', async () => {
    expect((await read(latin1('\x9D\xA2d\xAB'), 'cp852')).text).toBe('Łódź');
    expect((await read(latin1('D\x81rer'), 'cp850')).text).toBe('Dürer');
    expect((await read(latin1('\x93\x80\x94'), 'win-1252')).text).toBe('“€”');
  });

  it('is found from words that come late, after many that tell nothing', async () => {
    const letters = (n: number) => n.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'.charAt(Number(digit)));
    const text = `${Array.from({ length: 20_000 }, (_, n) => `Kraków${letters(n)}`).join('\n')}\n${POLISH}`;
    expect((await read(saved(text, 'iso-8859-2'))).encoding).toBe('iso-8859-2');
  });

  it('is refused where two make sense, with the word as each reads it', async () => {
    const refusal = await read(latin1('id\nHa\xEFti')).catch((error: unknown) => error);
    expect(refusal).toMatchObject({ line: 2, message: expect.stringMatching(/"Haďti" in windows-1250.*--encoding/) });
  });

  it('is refused where none makes sense', async () => {
    const korean = Buffer.from('b1b9b8b320c1dfbed320b9dab9b0b0fc20bcd2c0e5c7b020b8f1b7cf', 'hex');
    await expect(read(korean)).rejects.toThrow('its encoding is not clear');
    expect((await read(korean, 'euc-kr')).text).toBe('국립 중앙 박물관 소장품 목록');
  });
});

describe('Unicode', () => {
  const text = 'id,title\n1,Łódź 🏺\n';

  it.each([
    ['utf-8', Buffer.from(`\uFEFF${text}`)],
    ['utf-16le', Buffer.from(`\uFEFF${text}`, 'utf16le')],
    ['utf-16be', Buffer.from(text, 'utf16le').swap16()],
    ['utf-32le', utf32(`\uFEFF${text}`)],
    ['utf-32le', utf32(text)],
    ['utf-32be', utf32(`\uFEFF${text}`).swap32()],
    ['utf-32be', utf32(text).swap32()],
  ])('is read as %s whatever is chosen or declared', async (encoding, bytes) => {
    expect(await read(bytes, 'windows-1250', 'iso-8859-2', 3)).toEqual({ encoding, text });
    expect(await read(bytes, encoding)).toEqual({ encoding, text });
  });

  it('loses only a stray byte', async () => {
    const bytes = Buffer.concat([Buffer.from('Łódź\na'), latin1('\xFF'), Buffer.from('b')]);
    expect(await read(bytes)).toEqual({ encoding: 'utf-8', text: 'Łódź\na\uFFFDb' });
    expect(await read(bytes, 'utf-8')).toEqual({ encoding: 'utf-8', text: 'Łódź\na\uFFFDb' });
  });

  it('is refused when it is joined to a code page', async () => {
    const bytes = Buffer.concat([Buffer.from('Dürer\n'), saved(POLISH.repeat(30), 'windows-1250')]);
    await expect(read(bytes)).rejects.toMatchObject({ line: 2, message: expect.stringContaining('"Dürer" on line 1') });
  });
});

describe('what is declared', () => {
  it('settles what the bytes leave open', async () => {
    expect(await read(latin1('Ha\xEFti'), undefined, 'ISO-8859-2')).toEqual({ encoding: 'iso-8859-2', text: 'Haďti' });
    expect(await read(latin1('\xA4 5'), undefined, 'ISO-8859-15')).toEqual({ encoding: 'iso-8859-15', text: '€ 5' });
  });

  it.each([
    ['ISO-8859-2', 'utf-8', Buffer.from(POLISH)],
    ['UTF-16', 'utf-8', Buffer.from(POLISH)],
    ['unheard-of', 'utf-8', Buffer.from(POLISH)],
    ['UTF-8', 'windows-1250', saved(POLISH, 'windows-1250')],
    ['UTF-16', 'windows-1250', saved(POLISH, 'windows-1250')],
    ['ISO-8859-2', 'windows-1250', saved(POLISH, 'windows-1250')],
    ['ISO-8859-1', 'windows-1250', saved(POLISH, 'windows-1250')],
    ['unheard-of', 'iso-8859-2', saved(POLISH, 'iso-8859-2')],
  ])('as %s gives way to bytes that are plainly %s', async (declared, encoding, bytes) => {
    const warning = expect.stringContaining(`says that it is in ${declared}`);
    expect(await read(bytes, undefined, declared)).toEqual({ encoding, text: POLISH, warning });
    expect((await read(bytes, encoding, declared)).text).toBe(POLISH);
  });

  it('makes no difference to ASCII', async () => {
    expect(await read(Buffer.from('plain'), undefined, 'UTF-16')).toEqual({ encoding: 'utf-8', text: 'plain' });
  });

  it('gives way to what is chosen', async () => {
    expect((await read(latin1('Ha\xEFti'), 'windows-1252', 'ISO-8859-2')).text).toBe('Haïti');
  });
});

it.each([
  ['windows-1250', Buffer.from(POLISH), 'the text is UTF-8'],
  ['utf-8', saved(POLISH, 'windows-1250'), 'not valid UTF-8'],
  ['utf-16', Buffer.from(POLISH), 'not UTF-16LE'],
  ['morse', Buffer.from(POLISH), 'not a known encoding'],
])('refuses the choice of %s where it would garble the text', async (chosen, bytes, cause) => {
  await expect(read(bytes, chosen)).rejects.toThrow(cause);
});
