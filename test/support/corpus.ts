import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { XmlDocument, xmlCleanupInputProvider, xmlRegisterInputProvider, XsdValidator } from 'libxml2-wasm';
import { fsInputProviders } from 'libxml2-wasm/lib/nodejs.mjs';
import type { TestContext } from 'vitest';
import { shippedFile } from '#libs/release';
import { skipUnless } from './programs.js';

export function corpusFile(context: Pick<TestContext, 'skip'>, path: string) {
  const file = join(process.env.HVAULT_CORPUS || shippedFile('..', 'shared', 'corpus'), path);
  skipUnless(context, existsSync(file), `${file} is missing; HVAULT_CORPUS names the folder of the corpus`);
  return file;
}

export const premisValidator = (context: Pick<TestContext, 'skip'>) => schemaValidator(context, 'premis-v3-0.xsd');

/** Gives a function that throws unless the XML is valid under one of the corpus's schemas. */
export function schemaValidator(context: Pick<TestContext, 'skip'>, name: string) {
  const file = corpusFile(context, `schemas/${name}`);
  // The schemas import some of each other by URL, and those lie in the same folder.
  const local = (url: string) => (/^https?:/.test(url) ? join(dirname(file), basename(url)) : url);
  xmlRegisterInputProvider({
    ...fsInputProviders,
    match: () => true,
    open: (url) => fsInputProviders.open(local(url)),
  });
  const schema = XmlDocument.fromBuffer(readFileSync(file), { url: file });
  const validator = XsdValidator.fromDoc(schema);
  xmlCleanupInputProvider();
  return (xml: string) => {
    const document = XmlDocument.fromString(xml);
    try {
      validator.validate(document);
    } finally {
      document.dispose();
    }
  };
}
