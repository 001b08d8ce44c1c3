import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { XmlDocument, XsdValidator } from 'libxml2-wasm';
import type { TestContext } from 'vitest';
import { shippedFile } from '#libs/release';

/** Skips the test if the corpus is not there, except in CI, where that fails it. */
export function corpusFile({ skip }: Pick<TestContext, 'skip'>, path: string) {
  const file = join(process.env.HVAULT_CORPUS || shippedFile('..', 'shared', 'corpus'), path);
  const reason = `${file} is missing; HVAULT_CORPUS names the folder of the corpus`;
  if (!existsSync(file) && process.env.CI) throw new Error(reason);
  skip(!existsSync(file), reason);
  return file;
}

/** Gives a function that throws unless the XML is valid PREMIS 3. */
export function premisValidator(context: Pick<TestContext, 'skip'>) {
  const validator = XsdValidator.fromDoc(
    XmlDocument.fromBuffer(readFileSync(corpusFile(context, 'schemas/premis-v3-0.xsd'))),
  );
  return (xml: string) => validator.validate(XmlDocument.fromString(xml));
}
