import type { EntityClass } from '#libs/vault';
import { type DraftName, type NameParts, partsOf } from '../entity/names.js';
import { langOf, matching, select } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import { periodIn } from './dates.js';

const SETS = 'nameEntryParallel|nameEntrySet';

/** By the `localType` of a part. */
const PARTS = {
  secondary: /fore_?name|first_?name|given|middle|pr[eé]nom|imi[eę]|subordinate/i,
  chronological: /date|year/i,
  geographic: /place|location/i,
  topical: /title|epithet|qualifier|addition|suffix|prefix|legal/i,
};

const isAuthorised = matching(['@status', '@type', '@localType'], /^(authori[sz]ed|preferred|autorisée)$/i);

/** @param conventions the names of the rule sets that the record declares, by their IDs */
export function namesIn(identity: XmlNode, entityClass: EntityClass, conventions: Map<string, string>): DraftName[] {
  const entries = identity
    .all(`nameEntry|${SETS}`)
    .flatMap((each) => (each.name === 'nameEntry' ? each : each.all('nameEntry')));
  return entries.flatMap((entry) => {
    const holders = entry.parent && entry.parent !== identity ? [entry, entry.parent] : [entry];
    const name = {
      ...partsIn(entry, entityClass),
      lang: entry.attribute('languageOfElement') ?? langOf(entry),
      period: periodIn(holders.flatMap((holder) => holder.all('useDates'))[0]),
    };
    const forms = holders.flatMap((holder) => holder.all('authorizedForm|preferredForm|alternativeForm'));
    // AtoM writes the name of the declaring element where it has no rule set.
    const rulesOf = (text = ''): string | undefined =>
      (conventions.get(text) ?? text).replace(/^conventionDeclaration$/, '') || undefined;
    if (forms.length > 0)
      return forms.map((form) => ({ ...name, rules: rulesOf(form.text), preferred: form.name !== 'alternativeForm' }));
    const preferred = isAuthorised(entry) || /^(true|1)$/.test(entry.attribute('preferredForm') ?? '');
    const references = select(entry, ['@conventionDeclarationReference', '../@conventionDeclarationReference']) ?? '';
    return references.split(/\s+/).map((reference) => ({ ...name, rules: rulesOf(reference), preferred }));
  });
}

function partsIn(entry: XmlNode, entityClass: EntityClass): NameParts {
  const parts = entry.all('part').filter(({ text }) => text);
  const roleOf = (part: XmlNode): string | undefined =>
    Object.entries(PARTS).find(([, types]) => types.test(part.attribute('localType') ?? ''))?.[0];
  const said = (role: string | undefined, separator: string): string =>
    parts.flatMap((part) => (roleOf(part) === role ? part.text.replace(/,$/, '') : [])).join(separator);

  const [untyped, secondary] = [said(undefined, entityClass === 'person' ? ', ' : '. '), said('secondary', ' ')];
  const name: NameParts =
    untyped && secondary ? { main: untyped, secondary } : partsOf(untyped || secondary, entityClass);
  const qualifiers = (['topical', 'geographic', 'chronological'] as const).map((role) => [
    role,
    said(role, '; ') || name.qualifiers?.[role],
  ]);
  return { ...name, qualifiers: Object.fromEntries(qualifiers) };
}
