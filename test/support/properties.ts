import fc from 'fast-check';

/** The same cases in every run, unless HVAULT_TEST_SEED asks for others. */
export const seeded = (numRuns: number) => ({ seed: Number(process.env.HVAULT_TEST_SEED ?? 1), numRuns });

/** Texts of a syntax's own pieces in any order, with any character now and then. Wholly random ones would never get past its first rule. */
export const soupOf = (pieces: readonly string[], maxLength = 30) =>
  fc.string({
    unit: fc.oneof(
      { weight: 9, arbitrary: fc.constantFrom(...pieces) },
      fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
    ),
    maxLength,
    size: 'max',
  });
