import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { shippedFile } from '#libs/release';
import { outsideProgram } from '#test/programs';
import { decodeMarc8 } from './marc8.js';

const decoded = (latin1: string) => decodeMarc8(Buffer.from(latin1, 'latin1')).normalize('NFC');

it.each([
  ['marks before their letters', '\xA1\xE2od\xE2z, \xE2Sl\xF1ask', 'Łódź, Śląsk'],
  ['two marks on a letter', 'Vi\xF2\xE3et, Nguy\xE3\xE4en', 'Việt, Nguyễn'],
  ['a ligature', '\xEBt\xECs', 't\u0361s'],
  ['the later additions', 'Stra\xC7e \xC8', 'Straße €'],
  ['subscripts and superscripts', 'H\x1Bb2\x1BsO m\x1Bp2\x1Bs', 'H₂O m²'],
  ['Greek symbols', '\x1Bga\x1Bs-rays', 'α-rays'],
  ['Cyrillic', '\x1B(NwOJNA I MIR\x1B(B.', 'Война и мир.'],
  ['Cyrillic in the high bytes, and ANSEL again', 'a \x1B)N\xCD\xC9\xD2\x1B)!E \xB1', 'a мир ł'],
  ['Hebrew', '\x1B(2ylem\x1B(B', 'שלום'],
  ['Arabic', '\x1B(3cJGH\x1B(B', 'كتاب'],
  ['East Asian characters, with a space of one byte', '\x1B$1!04 !BX\x1B(B!', '中 文!'],
  ['references', '&#x2014;\xE2&#x0259; &#x1F600; &#xFFFFFF; R&D', '—ə\u0301 😀 &#xFFFFFF; R&D'],
  ['a mark that has no letter', 'a\xE2', 'a \u0301'],
  ['codes that are not defined', 'a\xFFb\x1B', 'a\uFFFDb\uFFFD'],
])('decodes %s', (_, written, text) => {
  expect(decoded(written)).toBe(text);
});

it('agrees with YAZ on every character of every set', (context) => {
  const yaz = outsideProgram(context, 'yaz-iconv');
  const { sets } = JSON.parse(readFileSync(shippedFile('vault-schema', 'marc8.json'), 'utf8'));
  const codes = Object.entries<{ runs: string[] }>(sets).flatMap(([set, { runs }]) =>
    runs
      .join(' ')
      .split(' ')
      .flatMap((run) => {
        const [digits, escape] = set === '1' ? [6, '\x1B$1'] : [2, `\x1B(${set}`];
        return Array.from(run.slice(digits), (_, n) => {
          const code = (parseInt(run.slice(0, digits), 16) + n).toString(16);
          return `${escape}${Buffer.from(code, 'hex').toString('latin1')}\x1B(Bx `;
        });
      }),
  );
  // yaz-iconv loses a character that lies across two of its 64-byte reads.
  const input = Buffer.from(codes.map((code) => code.padEnd(16)).join(''), 'latin1');
  const theirs = execFileSync(yaz, ['-f', 'marc8', '-t', 'utf8'], { input });
  expect(codes).toHaveLength(16_387);
  expect(decodeMarc8(input).split(/ +/)).toEqual(theirs.toString().split(/ +/));
});

it('reads back what YAZ encodes', (context) => {
  const text = 'Zażółć gęślą jaźń; Příliš žluťoučký; Αθήνα; Київ; ירושלים; القاهرة; 北京; ひらがな; x² — ə';
  const yaz = outsideProgram(context, 'yaz-iconv');
  // YAZ wants accents apart from their letters, except in Cyrillic and kana, where MARC-8 has the whole.
  const input = text.replace(/[\p{sc=Latin}\p{sc=Greek}]/gu, (letter) => letter.normalize('NFD'));
  const bytes = execFileSync(yaz, ['-f', 'utf8', '-t', 'marc8lossless'], { input });
  expect(decodeMarc8(bytes).normalize('NFC')).toBe(text);
});
