// docs/import.md lists these for users.

export const MIB = 2 ** 20;

/** Of one XML or JSON record, in characters. */
export const LARGEST_RECORD = 16 * MIB;
/** Of elements in XML, and of objects and lists in JSON. */
export const DEEPEST_NESTING = 200;

/** An archive may hold archives, and those may not. */
export const DEEPEST_PACKING = 2;
export const MOST_FILES_IN_ARCHIVE = 1_000_000;
const MOST_SWELLING = 300;

/** Real records shrink to a hundredth at best. Deflate can shrink a file made for the purpose to a thousandth. */
export function mostUnpackedFrom(packedBytes: number): number {
  return 16 * MIB + MOST_SWELLING * packedBytes;
}

export const SWELLS_TOO_MUCH = `it unpacks to more than ${MOST_SWELLING} times its size, which no real file does. If it is real, import it unpacked.`;
