// XML 1.0 has no way to write these, and PostgreSQL none for the first. In Unicode mode the surrogate range matches
// only halves that have lost their partner.
// oxlint-disable-next-line no-control-regex
const UNSTORABLE = /[\u0000-\u0008\u000B\u000C\u000E-\u001F\uFFFE\uFFFF\uD800-\uDFFF]/gu;

/** Says why some view could not carry the text, or nothing if all can. */
export function whyUnstorable(text: string): string | undefined {
  const index = text.search(UNSTORABLE);
  if (index < 0) return undefined;
  const code = text.charCodeAt(index).toString(16).toUpperCase().padStart(4, '0');
  return `holds U+${code}, which XML, RDF or PostgreSQL cannot carry`;
}

/** Puts a space in the place of each character that some view could not carry. */
export function toStorable(text: string): string {
  return text.replace(UNSTORABLE, ' ');
}
