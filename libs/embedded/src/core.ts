import { CoreBuilder } from '#libs/readers';
import { type Core, type CoreField, isJsonObject, type JsonObject } from '#libs/vault';

/** The elements that describe the work. The others are about the file, and Artist is whoever made that. */
const FIELDS: readonly (readonly [key: string, field: CoreField, qualifier?: string])[] = [
  ['title', 'title'],
  ['alternateTitle', 'title', 'alternative'],
  ['creator', 'creator'],
  ['contributor', 'contributor'],
  ['publisher', 'publisher'],
  ['date', 'date'],
  ['description', 'description'],
  ['identifier', 'identifier'],
  ['isbn', 'identifier', 'ISBN'],
  ['issn', 'identifier', 'ISSN'],
  ['type', 'type'],
  ['subject', 'subject'],
  ['xpSubject', 'subject'],
  ['language', 'language'],
  ['source', 'source'],
  ['relation', 'relation'],
  ['coverage', 'coverage'],
  ['rights', 'rights', 'file licence'],
  ['webStatement', 'rights', 'file licence'],
];

export function coreOfEmbedded(body: JsonObject): Core {
  const builder = new CoreBuilder();
  for (const [key, field, qualifier] of FIELDS) {
    for (const item of [body[key] ?? []].flat()) {
      const { value, lang } = isJsonObject(item) ? item : { value: item, lang: undefined };
      if (typeof value === 'string')
        builder.add(field, value, { qualifier, lang: typeof lang === 'string' ? lang : undefined });
    }
  }
  return builder.core;
}
