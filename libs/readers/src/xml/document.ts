import { firstBytes } from '../content.js';
import type { Source } from '../reader.js';
import { encodingOf, textOf } from '../text.js';
import { Entities } from './entities.js';
import { declaredEncodingOf, splitOffDoctype } from './prolog.js';
import { type Listener, Scanner } from './scanner.js';

export interface XmlText {
  readonly text: AsyncIterable<string>;
  readonly entities: Entities;
  readonly warning?: string;
}

export async function openXml(source: Source, chosenEncoding?: string): Promise<XmlText> {
  const { encoding, warning } = await encodingOf(source, chosenEncoding, declaredEncodingOf(await firstBytes(source)));
  const { doctype, rest } = await splitOffDoctype(textOf(source, encoding));
  return { text: rest, entities: new Entities(doctype), warning };
}

/** Tells the listener of a whole document, and says whether that came to its end. */
export async function scanXml(source: Source, listener: Listener, chosenEncoding?: string): Promise<boolean> {
  const { text, entities } = await openXml(source, chosenEncoding);
  const scanner = new Scanner(listener, entities);
  for await (const chunk of text) scanner.write(chunk);
  return !scanner.current;
}
