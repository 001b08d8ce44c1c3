// Every unit here is a `published` copy.
import type { Core, JsonObject } from '#libs/vault';
import { termOf } from '../marc/fields.js';
import { fieldOfAgent, relatorOf, roleOf } from '../marc/relators.js';
import {
  applyRules,
  fixed,
  objectsAt,
  type Rule,
  select,
  type Selector,
  type Shape,
  shaped,
  webAddress,
} from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import { datesOf } from './dates.js';
import { isUnit } from './units.js';

const NAMES = 'persname|corpname|famname|name';
const iri = webAddress('@identifier', '@authfilenumber');

/** Acquisition, custody, appraisal, processing and shelving tell of donors and staff, and are not among them. */
const NOTES =
  'bioghist|arrangement|phystech|odd|note|relatedmaterial|separatedmaterial|altformavail|originalsloc|otherfindaid|bibliography|prefercite';

/** EAD3 divides a term into parts. A lone dash stands for none. */
function headingOf(node: XmlNode): string | undefined {
  const text = node.texts('part').join(NAMES.includes(node.name) ? ', ' : ' -- ') || node.text;
  return /[\p{L}\p{N}]/u.test(text) ? termOf(text) : undefined;
}

/** Its paragraphs, without its own heading. */
function proseOf(node: XmlNode): string {
  if (node.content.some((part) => typeof part === 'string' && part.trim() !== '')) return node.text;
  const blocks = node.children.filter(({ name }) => name !== 'head');
  return blocks.flatMap((block) => (block.name === node.name ? proseOf(block) : block.text) || []).join('\n\n');
}

/** Notes may be gathered in groups. */
function notesAt(names: string): (unit: XmlNode) => XmlNode[] {
  const within = (node: XmlNode): XmlNode[] => [...node.all(names), ...node.all('descgrp').flatMap(within)];
  return within;
}

/** The elements that mark the words up or, where there are none, the element itself. */
const innermost = (path: string, names: string) => (unit: XmlNode) =>
  unit.all(path).flatMap((node) => (node.first(`**/${names}`) ? node.all(`**/${names}`) : [node]));

const accessPoints = (names: string) => (unit: XmlNode) =>
  notesAt('controlaccess')(unit).flatMap((node) => node.all(`**/${names}`));

function rolesOf(node: XmlNode): string[] {
  const role = select(node, ['@relator', '@role']);
  return role ? [relatorOf(role)] : [];
}

/** ArchivesSpace calls a donor the "source". */
const GIVER = /\b(sources?|donors?|donated|depositors?|deposited|dnr|dpt|src)\b/i;

/** One who is called both a creator and a donor is published as the creator. */
function isGiver(node: XmlNode): boolean {
  const kinds = ['label', 'role', 'relator', 'localtype'].map((name) => node.attribute(name) ?? '').join(' ');
  return GIVER.test(kinds) && !/\b(creator|author)\b/i.test(kinds);
}

function fieldOfName(node: XmlNode): string | undefined {
  const origination = node.closest(({ name }) => name === 'origination');
  if (isGiver(node) || (origination && isGiver(origination))) return undefined;
  const field = fieldOfAgent(rolesOf(node), !!origination);
  return field === 'contributor' ? 'subject' : field;
}

const role = (node: XmlNode): string => roleOf(rolesOf(node));
const isCreator = (node: XmlNode): boolean => fieldOfName(node) === 'creator';

/** What an access point names, where that is no topic. */
const NAMED: Readonly<Record<string, string>> = {
  persname: 'person',
  corpname: 'group',
  famname: 'group',
  name: 'actor',
  title: 'work',
};
const qualifier = ({ name }: XmlNode): string | undefined => NAMED[name];

const RULES: readonly Rule[] = [
  { field: 'title', at: 'did/unittitle' },
  { field: 'identifier', at: 'did/unitid', qualifier: ['@label', '@localtype', '@type'] },
  { field: 'creator', at: innermost('did/origination', NAMES), when: isCreator, value: headingOf, role, iri },
  { field: 'creator', at: accessPoints(NAMES), when: isCreator, value: headingOf, role, iri },
  { field: 'description', at: 'did/abstract', qualifier: fixed('abstract') },
  { field: 'description', at: notesAt('scopecontent'), value: proseOf },
  { field: 'subject', at: accessPoints('subject|occupation|function|title'), value: headingOf, iri, qualifier },
  {
    field: 'subject',
    at: accessPoints(NAMES),
    when: (node) => fieldOfName(node) === 'subject',
    value: headingOf,
    iri,
    qualifier,
  },
  { field: 'place', at: accessPoints('geogname'), value: headingOf, iri },
  { field: 'type', at: accessPoints('genreform'), value: headingOf, iri },
  { field: 'type', at: 'did/physdesc/genreform', value: headingOf, iri },
  { field: 'language', at: innermost('did/langmaterial', 'language'), value: languageOf },
  { field: 'format', at: 'did/physdesc', qualifier: fixed('extent') },
  { field: 'format', at: 'did/**/physdescstructured', value: extentOf, qualifier: fixed('extent') },
  { field: 'format', at: 'did/materialspec' },
  { field: 'rights', at: notesAt('accessrestrict'), value: proseOf, qualifier: fixed('access') },
  { field: 'rights', at: notesAt('userestrict'), value: proseOf },
];

/** A sentence about languages is no term for a facet. It is among the notes. */
function languageOf(node: XmlNode): string | undefined {
  return node.attribute('langcode') ?? (node.text.split(' ').length <= 3 ? node.text : undefined);
}

function extentOf(node: XmlNode): string {
  return [node.texts('quantity|unittype').join(' '), ...node.texts('physfacet|dimensions')].filter(Boolean).join('; ');
}

/** A history is of the unit's creator. Where there are several, nothing says of which. */
function ofSubjectOf(note: XmlNode, selector: Selector): string | undefined {
  const unit = note.name === 'bioghist' ? note.closest(isUnit) : undefined;
  const [creator, ...others] = unit ? innermost('did/origination', NAMES)(unit).filter(isCreator) : [];
  return creator && others.length === 0 ? select(creator, selector) : undefined;
}

const SHAPE: Shape = {
  level: (unit) => (unit.attribute('level') === 'otherlevel' ? unit.attribute('otherlevel') : unit.attribute('level')),
  containers: objectsAt((unit) => unit.all('did/container').filter(({ text }) => text), {
    kind: ['@localtype', '@type'],
    label: '.',
  }),
  notes: objectsAt(
    (unit) =>
      [
        ...unit.all('did/note|didnote'),
        ...unit.all('did/langmaterial').filter((node) => !languageOf(node) && !node.first('**/language')),
        ...notesAt(NOTES)(unit),
      ].filter(proseOf),
    {
      kind: ({ name }) => name,
      text: proseOf,
      about: (note) => ofSubjectOf(note, headingOf),
      aboutIri: (note) => ofSubjectOf(note, iri),
    },
  ),
  links: objectsAt((unit) => unit.all('**/dao|daoloc').filter((node) => select(node, webAddress('@href'))), {
    url: '@href',
    label: ['@linktitle', '@title', '.'],
  }),
};

export function coreOf(unit: XmlNode): Core {
  const builder = applyRules(unit, RULES);
  for (const { text, ...about } of datesOf(unit)) builder.add('date', text, about);
  return builder.core;
}

export const detailsOf = (unit: XmlNode): JsonObject => shaped(unit, SHAPE);

export const repositoryOf = (unit: XmlNode): string | undefined =>
  innermost('did/repository', NAMES)(unit).map(headingOf).find(Boolean);
