import { linkTypeDesignatedBy } from '#libs/marc-authority';
import type { Alignment, Party } from '#libs/vault';
import { iriOf } from '../core-builder.js';
import type { Draft } from '../entity/draft.js';
import type { SourceRelation } from '../reader.js';
import { joined, select, type Selector } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import { periodIn } from './dates.js';

const category: Selector = ['@cpfRelationType', '@resourceRelationType', '@functionRelationType', 'relationType'];
const role: Selector = ['targetRole', (node) => node.attribute('arcrole')?.replace(/^.*[/#]/, '')];
const reference: Selector = ['@href', 'targetEntity/@valueURI'];
const label: Selector = [(node) => node.texts('targetEntity/part').join(', '), 'relationEntry'];
const remark = joined(' ', 'descriptiveNote', (node) => node.texts('placeEntry|place').join('; '));

const isOfAgent = (node: XmlNode): boolean =>
  node.name === 'cpfRelation' ||
  (node.name === 'relation' && !/resource|function/.test(select(node, 'targetEntity/@targetType') ?? ''));

/** A person or a body may be another record of the file. A resource or a function never is. */
export function relationsIn(description: XmlNode): Pick<Draft, 'relations' | 'associations' | 'alignments'> {
  const found = { relations: [] as SourceRelation[], associations: [] as Party[], alignments: [] as Alignment[] };
  for (const node of description.all('relations/*')) {
    const words = [role, category].flatMap((selector) => select(node, selector) ?? []);
    const type = words.flatMap((word) => linkTypeDesignatedBy(spaced(word)) ?? [])[0];
    const [name, href] = [select(node, label), select(node, reference)];
    const iri = iriOf(href?.replaceAll(' ', '%20'));
    const said = { name, period: periodIn(node), note: select(node, remark) };

    if (!isOfAgent(node)) found.associations.push({ ...said, role: select(node, category) ?? 'related', iri });
    else if (iri && words.some((word) => /^(identity|sameAs)$/.test(word)))
      found.alignments.push({ type: 'exact', iri });
    else {
      const unknown = type ? [] : words.filter((word) => word !== 'associative');
      const note = [...unknown, said.note ?? []].flat().join('. ');
      if (iri) found.associations.push({ ...said, role: type ?? 'related', iri, note });
      else found.relations.push({ ...said, type: type ?? 'related', localId: href?.replace(/^#|\.xml$/g, ''), note });
    }
  }
  return found;
}

/** "isMemberOf" is "Member Of". The category "family" tells no more than that the two are kin. */
const spaced = (word: string): string =>
  word === 'family' ? '' : word.replace(/^is ?(?=\w)/, '').replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
