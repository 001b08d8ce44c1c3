import { Readable } from 'node:stream';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { parseRecord } from './parse-record.js';
import { CutShort, type Piece, Splitter } from './splitter.js';

const SETTINGS = { seed: 20_240_611, numRuns: 300 };
const awkward = fc.string({
  unit: fc.constantFrom('"', '\\', '{', '}', '[', ']', ',', ':', '\n', ' ', 'ł', '😀', '1'),
});
const key = fc.oneof(awkward, fc.constantFrom('id', '__proto__'));
const { object } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    awkward,
    fc.integer(),
    fc.boolean(),
    fc.constant(null),
    fc.constant(-1.5e-7),
    fc.array(tie('value'), { maxLength: 3 }),
    tie('object'),
  ),
  object: fc.array(fc.tuple(key, tie('value')), { maxLength: 4 }).map(Object.fromEntries),
}));
const records = fc.array(object, { minLength: 1, maxLength: 6 });
const chunkSize = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 500 }));
const layout = fc.constantFrom<(value: unknown) => string>(
  (value) => JSON.stringify(value),
  (value) => JSON.stringify(value, null, 2),
  (value) => JSON.stringify(value, null, '\t').replaceAll('\t', ''),
);

async function split(text: string, size: number, path: string[] = []) {
  const chunks = Array.from({ length: Math.ceil(text.length / size) }, (_, n) => text.slice(n * size, (n + 1) * size));
  const pieces: Piece[] = [];
  try {
    for await (const piece of new Splitter(Readable.from(chunks)).pieces(path)) pieces.push(piece);
    return { pieces, isCut: false };
  } catch (error) {
    if (error instanceof CutShort) return { pieces, isCut: true };
    throw error;
  }
}

function spelt(pieces: Piece[]) {
  const parsed = pieces.map((piece) => ('text' in piece ? parseRecord(piece.text, piece.line) : piece));
  return parsed.flatMap((each) => ('kept' in each ? [JSON.stringify(each.kept)] : []));
}
const byJsonParse = (given: unknown[]) => given.map((record) => JSON.stringify(JSON.parse(JSON.stringify(record))));

it('gives what JSON.parse gives, however the records are wrapped, laid out and chunked', async () => {
  const wrapping = fc.constantFrom('list', 'sequence', 'wrapper');
  const property = fc.asyncProperty(
    records,
    object,
    wrapping,
    layout,
    chunkSize,
    async (given, other, how, write, size) => {
      const text = {
        list: write(given),
        sequence: given.map(write).join('\n'),
        wrapper: write({ before: other, response: { list: [other], docs: given }, after: [other] }),
      }[how];
      const { pieces, isCut } = await split(text, size, how === 'wrapper' ? ['response', 'docs'] : []);
      expect([spelt(pieces), pieces.length, isCut]).toEqual([byJsonParse(given), given.length, false]);
      for (const piece of pieces) {
        const fromItsLine = text
          .split('\n')
          .slice(piece.line - 1)
          .join('\n');
        const at = fromItsLine.indexOf('text' in piece ? piece.text : '');
        expect(fromItsLine.slice(0, at < 0 ? undefined : at)).not.toContain('\n');
      }
    },
  );
  await fc.assert(property, SETTINGS);
});

it('gives only whole records of a list that is cut anywhere, and says that it is cut', async () => {
  const property = fc.asyncProperty(records, fc.nat(), chunkSize, async (given, where, size) => {
    const text = JSON.stringify(given);
    const length = 1 + (where % (text.length - 1));
    const whole = given.filter((_, index) => JSON.stringify(given.slice(0, index + 1)).length - 1 <= length);
    const { pieces, isCut } = await split(text.slice(0, length), size);
    expect([spelt(pieces), isCut]).toEqual([byJsonParse(whole), true]);
  });
  await fc.assert(property, SETTINGS);
});

it('loses only the line of JSON Lines that is cut', async () => {
  const property = fc.asyncProperty(
    records,
    object,
    records,
    fc.nat(),
    chunkSize,
    async (before, bad, after, where, size) => {
      const line = JSON.stringify(bad);
      const lines = [...byJsonParse(before), line.slice(0, 1 + (where % (line.length - 1))), ...byJsonParse(after)];
      const { pieces } = await split(lines.join('\n'), size);
      expect(spelt(pieces)).toEqual(byJsonParse([...before, ...after]));
      expect(pieces.map((piece) => piece.line)).toEqual(lines.map((_, index) => index + 1));
    },
  );
  await fc.assert(property, SETTINGS);
});

it('comes to an end on any text, with the same records at any chunk size', async () => {
  const noise = fc.string({
    unit: fc.constantFrom('"', '"a":', '\\', '{', '}', '[', ']', ',', '\n', ' ', '1'),
    maxLength: 40,
    size: 'max',
  });
  const property = fc.asyncProperty(
    noise,
    chunkSize,
    fc.constantFrom<string[]>([], ['a']),
    async (text, size, path) => {
      expect(await split(text, size, path)).toEqual(await split(text, 1000, path));
    },
  );
  await fc.assert(property, { ...SETTINGS, numRuns: 3000 });
});
