import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Numbering, Strings } from './strings.js';

const text = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: 'grapheme', size: 'large' }),
  fc.nat(40).map(String),
);

it('gives back what was pushed, and orders it as its bytes are ordered', () => {
  const property = fc.property(fc.array(text, { maxLength: 30 }), text, (texts, other) => {
    const [strings, others] = [new Strings(texts), new Strings(['', other])];
    for (const [index, each] of texts.entries()) {
      expect(strings.at(index)).toBe(each);
      expect(Math.sign(strings.compare(index, others, 1))).toBe(Buffer.from(each).compare(Buffer.from(other)));
    }
  });
  fc.assert(property, { seed: 1 });
});

it('numbers strings as a map would, and takes in none that is only looked for', () => {
  const property = fc.property(fc.array(fc.tuple(text, fc.boolean()), { maxLength: 400, size: 'max' }), (steps) => {
    const [numbering, model] = [new Numbering(), new Map()];
    for (const [each, isAdded] of steps) {
      if (isAdded && !model.has(each)) model.set(each, model.size);
      expect(isAdded ? numbering.numberOf(each) : numbering.find(each)).toBe(model.get(each));
    }
    expect(Array.from({ length: numbering.strings.length }, (_, index) => numbering.strings.at(index))).toEqual([
      ...model.keys(),
    ]);
  });
  fc.assert(property, { seed: 1 });
});
