import { withoutEmailAddresses } from '../email-addresses.js';
import { entryOfDraft } from '../entity/draft.js';
import { datingOf } from '../entity/life.js';
import type { DraftName } from '../entity/names.js';
import type { SourceRelation } from '../reader.js';
import { isWebAddress, langOf, select } from '../rules/index.js';
import { envelopeIdOf } from '../xml/envelope.js';
import type { XmlNode } from '../xml/node.js';
import type { Finding } from '../xml/standard.js';

/** The scheme of the identifier in each element. An `Alternative…` element has that of its namesake. */
const SCHEMES = new Map([
  ['ORCID', 'orcid'],
  ['ISNI', 'isni'],
  ['ResearcherID', 'researcherid'],
  ['ScopusAuthorID', 'scopus'],
  ['DAI', 'dai'],
  ['RORID', 'ror'],
  ['GRID', 'grid'],
  ['FundRefID', 'fundref'],
]);

const LINKS = new Map([
  ['Affiliation', 'memberOf'],
  ['PartOf', 'partOf'],
]);

/** Profile 1.1 numbers each kind of entity by itself, so a number alone could name two. */
export function localIdOf(node: XmlNode): string | undefined {
  const id = node.attribute('id');
  return id && /^\d+$/.test(id) ? `${node.name}s/${id}` : id;
}

/** Of a `Person` or an `OrgUnit`. A web site is public, and any other way to reach them is not. */
export function findingOfAgent(node: XmlNode): Finding {
  const addresses = node.texts('ElectronicAddress');
  const numbers = node.children.flatMap((child) => {
    const isOther = child.name === 'Identifier';
    const scheme = isOther ? child.attribute('type') : SCHEMES.get(child.name.replace(/^Alternative/, ''));
    return isOther || scheme ? { scheme, value: child.text } : [];
  });
  const isMail = (text: string): boolean => withoutEmailAddresses(text) !== text;
  const isSite = (text: string): boolean => isWebAddress(text) && !isMail(text);
  return entryOfDraft({
    localId: localIdOf(node),
    envelopeId: envelopeIdOf(node),
    class: node.name === 'Person' ? 'person' : 'body',
    names: namesOf(node),
    identifiers: [
      ...numbers.filter(({ value }) => !isMail(value)),
      ...addresses.filter(isSite).map((value) => ({ scheme: 'url', value })),
    ],
    classification: node
      .texts('Type')
      .map((type) => type.replace(/^https?:.*[/#]/, '').replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')),
    relations: node.children.flatMap(relationIn),
    privateNotes: [
      ...[...addresses.filter((text) => !isSite(text)), ...numbers.map(({ value }) => value).filter(isMail)].map(
        (value) => ({ type: 'contact', value }),
      ),
      { type: 'gender', value: node.textAt('Gender') },
    ],
  });
}

/** The first is the preferred one. */
function namesOf(node: XmlNode): DraftName[] {
  const personal = node.all('PersonName').flatMap((name) => {
    const [family, first] = [name.textAt('FamilyNames'), name.textAt('FirstNames')];
    const own = family ? { main: family, secondary: first } : { main: first ?? '' };
    return [own, ...name.texts('OtherNames').map((main) => ({ main }))];
  });
  const corporate = [...node.all('Name'), ...node.all('Acronym')].map((name) => ({
    main: name.text,
    lang: langOf(name),
  }));
  return [...personal, ...corporate];
}

function relationIn(link: XmlNode): SourceRelation[] {
  const [type, unit] = [LINKS.get(link.name), link.first('OrgUnit')];
  if (!type) return [];
  const [earliest, latest] = [link.attribute('startDate'), link.attribute('endDate')];
  const period = datingOf((earliest ?? latest) && `${earliest ?? ''}–${latest ?? ''}`, { earliest, latest });
  const name = select(link, ['OrgUnit/Name', 'OrgUnit/Acronym', 'DisplayName']);
  return [{ type, localId: unit && localIdOf(unit), name, period }];
}
