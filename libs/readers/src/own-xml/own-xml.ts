import type { ReadOptions, Source } from '../reader.js';
import type { Standard } from '../xml/standard.js';

/** An institution's own XML, if the options say how to read it. It then takes the place of all standards. */
export async function ownXmlOf(_source: Source, _options: ReadOptions): Promise<Standard | undefined> {
  return undefined;
}
