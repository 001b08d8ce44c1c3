import { type Draft, type DraftNote, entryOfDraft } from '../entity/draft.js';
import { kindCalled } from '../entity/kinds.js';
import { allOf, find, joined, matching, select, textsAt } from '../rules/index.js';
import { envelopeIdOf } from '../xml/envelope.js';
import type { XmlNode } from '../xml/node.js';
import type { Finding, Standard } from '../xml/standard.js';
import { detailsIn } from './description.js';
import { namesIn } from './names.js';
import { relationsIn } from './relations.js';

/** The version of 2010 has as elements much of what 2.0 has as attributes. Both are looked for. */
export const eacCpf: Standard = {
  title: 'EAC-CPF',
  names: ['eac', 'eac-cpf'],
  begins: ({ name }) => name === 'eac-cpf' || name === 'eac',
  open: () => ({ end: (node) => [findingOf(node)] }),
};

const descriptions = allOf('cpfDescription', 'multipleIdentities/cpfDescription');
const isInternal = (node: XmlNode): boolean => node.attribute('audience') === 'internal';
const isRetired = matching(['control/maintenanceStatus', 'control/@maintenanceStatus'], /^(deleted|cancelled)/);
const isUnfinished = matching(['control/publicationStatus', 'control/@publicationStatus'], /^inProcess$/);
const source = joined(' ', (node) => node.texts('sourceEntry|reference|citedRange').join('; '), [
  '@href',
  'reference/@href',
]);

function findingOf(record: XmlNode): Finding {
  const localId = record.textAt('control/recordId');
  const named = localId ? `the record "${localId}"` : 'the record';
  if (isInternal(record) || (find(record, descriptions).every(isInternal) && record.first('**/cpfDescription')))
    return { rejectedId: localId, rejection: `${named} is for an internal audience, and every entity is public.` };

  const internal = find(record, allOf('control/sources', 'cpfDescription', 'multipleIdentities')).flatMap(takeInternal);
  const all = find(record, descriptions);
  const identities = all.flatMap((each) => each.all('identity'));
  const [type] = identities.flatMap((identity) => select(identity, ['entityType', 'entityType/@value']) ?? []);
  const kind = kindCalled(type);
  if (!kind) {
    const fault = type ? `has the entityType "${type}"` : 'has no entityType';
    return { rejectedId: localId, rejection: `${named} ${fault}. It must be person, family or corporateBody.` };
  }

  const conventions = conventionsOf(record);
  const own: Partial<Draft> = {
    names: identities.flatMap((identity) => namesIn(identity, kind.class, conventions)),
    identifiers: [
      ...record.all('control/otherRecordId'),
      ...identities.flatMap((each) => each.all('entityId|identityId')),
    ].map((id) => ({
      scheme: select(id, ['@localType', '@vocabularySource'])?.replace(/^.*[:/#]/, ''),
      value: id.text,
    })),
    notes: identities.map((identity) => ({ value: identity.textAt('descriptiveNote') })),
    privateNotes: internal,
    sources: textsAt('control/sources/source', source)(record),
  };
  return entryOfDraft({
    ...kind,
    localId,
    envelopeId: envelopeIdOf(record),
    names: [],
    language: select(record, [
      'control/languageDeclaration/language/@languageCode',
      'control/languageDeclaration/@languageCode',
    ]),
    ...together([own, ...all.flatMap((each) => each.all('description')).map(detailsIn), ...all.map(relationsIn)]),
    isDeprecated: isRetired(record),
    warnings: isUnfinished(record) ? [`${named} is marked as in process. Its entity is public all the same.`] : [],
  });
}

/** All identities of one person share a record. Their lists are joined, and of anything else the first counts. */
function together(parts: readonly Partial<Draft>[]): Partial<Draft> {
  const whole = new Map<string, unknown>();
  for (const [name, value] of parts.flatMap((part) => Object.entries<unknown>(part))) {
    const earlier = whole.get(name);
    whole.set(name, Array.isArray(earlier) ? earlier.concat(value) : (earlier ?? value));
  }
  return Object.fromEntries(whole);
}

/** Takes out of the tree what is for an internal audience. */
function takeInternal(node: XmlNode): DraftNote[] {
  const taken = isInternal(node) ? node.children : node.children.filter(isInternal);
  const leaving = new Set<XmlNode | string>(taken);
  node.content = node.content.filter((part) => !leaving.has(part));
  const wordsOf = ({ content }: XmlNode): string[] =>
    content.flatMap((part) => (typeof part === 'string' ? part.trim() || [] : wordsOf(part)));
  return [
    ...taken.map((each) => ({ type: each.name, value: wordsOf(each).join(' ') })),
    ...node.children.flatMap(takeInternal),
  ];
}

function conventionsOf(record: XmlNode): Map<string, string> {
  return new Map(
    record.all('control/conventionDeclaration').flatMap((declaration) => {
      const [id, name] = [
        declaration.attribute('id'),
        select(declaration, ['shortCode|abbreviation', 'reference|citation']),
      ];
      return id && name ? [[id, name] as const] : [];
    }),
  );
}
