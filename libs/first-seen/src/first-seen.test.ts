import { tmpdir } from 'node:os';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { scratchFile } from '#libs/files';
import { FirstSeen } from './index.js';

it('answers as a map would, in memory and beyond it', async () => {
  const meetings = fc.array(fc.tuple(fc.nat(60).map(String), fc.string({ unit: 'grapheme' })), {
    maxLength: 200,
    size: 'max',
  });
  const property = fc.asyncProperty(meetings, fc.nat(20), async (all, keysInMemory) => {
    const file = await scratchFile(tmpdir());
    const [seen, model] = [new FirstSeen(file, 61, keysInMemory), new Map<string, string>()];
    for (const [key, note] of all) {
      expect([seen.meet(key), seen.meet(key, note)]).toEqual([model.get(key), model.get(key)]);
      if (!model.has(key)) model.set(key, note);
    }
    await file.close();
  });
  await fc.assert(property, { seed: 1 });
});
