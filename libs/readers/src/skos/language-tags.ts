import { languageCodeOf } from '#libs/words';

const TAG = /^[a-z]{2,3}(-[a-z0-9]{1,8})*$/;

/** The usual spelling of a tag: `pl` for `pol`, `en-GB` for `en_gb`. Nothing if it names no language. */
export function usualTagOf(written: string): string | undefined {
  const [first = '', ...rest] = written.trim().toLowerCase().split(/[-_]/);
  const language = first.length > 3 ? languageCodeOf(first) : shortestCodeOf(first);
  if (!TAG.test(language)) return undefined;
  const tag = [language, ...rest.map(inUsualCase)].join('-');
  return TAG.test(tag.toLowerCase()) && isWellFormed(tag) ? tag : language;
}

/** Unicode reads Serbo-Croatian as Serbian in Latin letters, and the like. Such a code is left as it is. */
function shortestCodeOf(code: string): string {
  const [shortest = code] = code.length === 3 && isWellFormed(code) ? Intl.getCanonicalLocales(code) : [];
  return shortest.length === 2 ? shortest : code;
}

function inUsualCase(subtag: string): string {
  if (subtag.length === 2) return subtag.toUpperCase();
  return /^[a-z]{4}$/.test(subtag) ? subtag.charAt(0).toUpperCase() + subtag.slice(1) : subtag;
}

function isWellFormed(tag: string): boolean {
  try {
    return Intl.getCanonicalLocales(tag).length === 1;
  } catch {
    return false;
  }
}

/** The tags of one file. Each that cannot be kept whole is told of once. */
export class LanguageTags {
  private readonly known = new Map<string, string | undefined>();
  private warnings: string[] = [];

  of(written: string | undefined): string | undefined {
    if (written === undefined || this.known.has(written)) return written && this.known.get(written);
    const tag = usualTagOf(written);
    this.known.set(written, tag);
    if (!tag || tag.split('-').length < written.split(/[-_]/).length) {
      const outcome = tag ? `are taken to be in "${tag}"` : 'are kept without a language';
      this.warnings.push(`"${written.slice(0, 40)}" is no language tag. Texts that have it ${outcome}.`);
    }
    return tag;
  }

  takeWarnings(): string[] {
    const { warnings } = this;
    this.warnings = [];
    return warnings;
  }
}
