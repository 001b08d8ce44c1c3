import type { PublicEntity } from '#libs/access';
import { inverseOf } from '#libs/link-types';
import { chosenNameOf, entityIriOf, labelOf, type Name, type Preference } from '#libs/vault';
import { element, xmlDocument, type XmlElement, xmlStream } from '#libs/xml';
import { ALIGNMENT_CODES, PUNCTUATION_OMITTED } from './conventions.js';
import { detailsOf } from './details.js';
import { dataField, local, periodSubfieldsOf, type Subfield } from './field.js';
import { indicatorsOf, type Kind, subfieldsOfName, tagOf } from './headings.js';
import { subfieldsOfRelationship } from './relationships.js';

const ROOT = { xmlns: 'http://www.loc.gov/MARC21/slim' };
const SOME_TERM: Kind = { class: 'concept', subclass: '' };

export type Target = Pick<PublicEntity, 'id' | 'scheme' | 'localId' | 'description'>;

export interface Exported {
  readonly entity: PublicEntity;
  /** What its links and its merger lead to, by the IDs that they name. A link to nothing is left out. */
  readonly targets: ReadonlyMap<string, Target>;
}

export interface Setting {
  readonly baseUrl: string;
  /** It chooses the headings. */
  readonly preference?: Preference;
}

export function marcAuthorityDocument(exported: Exported, setting: Setting): string {
  return xmlDocument(element('collection', [recordOf(exported, setting)], ROOT));
}

/** It holds one page at a time. */
export function marcAuthorityStream(
  pages: AsyncIterable<readonly Exported[]>,
  setting: Setting,
): AsyncIterable<string> {
  async function* records(): AsyncGenerator<XmlElement[]> {
    for await (const page of pages) yield page.map((exported) => recordOf(exported, setting));
  }
  return xmlStream({ name: 'collection', attributes: ROOT }, records());
}

function recordOf(exported: Exported, setting: Setting): XmlElement {
  const { entity } = exported;
  const { description } = entity;
  const heading = chosenNameOf(description, setting.preference);
  const fields = [
    ...dataField('040', '  ', [
      ['a', entity.scheme],
      ['e', heading.rules === 'RDA' ? 'rda' : heading.rules],
    ]),
    ...description.names.flatMap((name) => fieldOfName(name, heading, description)),
    ...detailsOf(description),
    ...relationsOf(exported, setting),
    ...standingOf(exported, setting),
    ...(description.alignments ?? []).flatMap(({ type, iri }) =>
      dataField(tagOf(7, description), `${indicatorsOf(tagOf(7, description), description, false).charAt(0)}4`, [
        ['4', ALIGNMENT_CODES[type]],
        ['0', iri],
      ]),
    ),
    ...dataField('856', '40', [['u', entityIriOf(setting.baseUrl, entity.id)]]),
  ].sort((a, b) => placeOf(a) - placeOf(b));
  return element('record', [...controlsOf(entity), ...fields], { type: 'Authority' });
}

/** Fields go by their tags, but related headings keep their own order. */
const placeOf = ({ attributes: { tag = '' } }: XmlElement): number => Number(tag.startsWith('5') ? 500 : tag);

function controlsOf({ localId, scheme, changedAt, mergedInto, deprecation }: PublicEntity): XmlElement[] {
  const status = mergedInto ? 'x' : deprecation ? 'd' : 'n';
  const time = changedAt.replace(/\D/g, '');
  const control = (tag: string, value: string): XmlElement => element('controlfield', value, { tag });
  return [
    element('leader', `00000${status}z  a2200000n${PUNCTUATION_OMITTED} 4500`),
    control('001', localId),
    control('003', scheme),
    control('005', `${time.slice(0, 14)}.0`),
    // An established heading. A bar is a position that has not been coded.
    control('008', `${time.slice(2, 8)}|||a||||||||          || |||    ||`),
  ];
}

function fieldOfName(name: Name, heading: Name, kind: Kind): XmlElement[] {
  const tag = tagOf(name === heading ? 1 : 4, kind);
  return dataField(tag, indicatorsOf(tag, kind, !!name.secondary), [
    ['w', name.hidden && name !== heading ? 'nnna' : undefined],
    ...subfieldsOfName(tag, kind, name),
    local('rules', name.rules === heading.rules ? undefined : name.rules),
    local('form', name.preferred && name !== heading ? 'preferred' : undefined),
    local('lang', name.lang),
    ...periodSubfieldsOf(name.period),
    local('source', name.source),
  ]);
}

function relationsOf({ entity, targets }: Exported, { baseUrl, preference }: Setting): XmlElement[] {
  const links = entity.links.flatMap(({ type, target: id, period, note }) => {
    const target = targets.get(id);
    if (!target || target.id === entity.id) return [];
    const { description } = target;
    const [tag, name] = [tagOf(5, description), chosenNameOf(description, preference)];
    return dataField(tag, indicatorsOf(tag, description, !!name.secondary), [
      ...subfieldsOfRelationship(type),
      ...subfieldsOfName(tag, description, name),
      controlNumberOf(target),
      ['1', entityIriOf(baseUrl, target.id)],
      ...periodSubfieldsOf(period),
      local('note', note),
    ]);
  });
  const associations = (entity.description.associations ?? []).flatMap(({ role, name, iri, period, note }) => {
    // What it names is of no known class, though the types of links mostly join two of a kind.
    const kind = inverseOf(role) && !/member|creat/i.test(role) ? entity.description : SOME_TERM;
    const tag = tagOf(5, kind);
    return dataField(tag, indicatorsOf(tag, kind, false), [
      ...subfieldsOfRelationship(role),
      ['a', name],
      ['1', iri],
      local('role', role),
      ...periodSubfieldsOf(period),
      local('note', note),
    ]);
  });
  return [...links, ...associations];
}

/** What has become of a heading that is no longer to be used. */
function standingOf({ entity: { mergedInto, deprecation }, targets }: Exported, { preference }: Setting): XmlElement[] {
  if (!mergedInto && !deprecation) return [];
  const successor = targets.get(mergedInto ?? deprecation?.replacedBy ?? '');
  if (!successor) return dataField('682', '  ', [['i', 'This heading is no longer used.']]);
  return dataField('682', '  ', [
    ['i', 'This heading has been replaced by'],
    ['a', labelOf(successor.description, preference)],
    controlNumberOf(successor),
  ]);
}

const controlNumberOf = ({ scheme, localId }: Target): Subfield => ['0', `(${scheme})${localId}`];
