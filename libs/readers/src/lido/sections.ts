// Where things stand in a record, for both the core and the kept record.
import { bound, except, type Finder, joined, matching, type Selector, span, webAddress } from '../rules/index.js';
import type { XmlNode } from '../xml/node.js';
import { labelAt } from './labels.js';

export const IDENTIFICATION = 'descriptiveMetadata/objectIdentificationWrap';
export const CLASSIFICATION = 'descriptiveMetadata/objectClassificationWrap';
const RELATIONS = 'descriptiveMetadata/objectRelationWrap';
export const SUBJECTS = `${RELATIONS}/subjectWrap/subjectSet`;
export const RELATED_WORKS = `${RELATIONS}/relatedWorksWrap/relatedWorkSet|relatedWorksSet`;
export const RECORD = 'administrativeMetadata/recordWrap';
export const RESOURCES = 'administrativeMetadata/resourceWrap/resourceSet';

const OWNER =
  /donor|owner|seller|vendor|lender|besitzer|eigentümer|schenker|stifter|verkäufer|darczyńca|ofiarodawca|właściciel|eigenaar|donateur|propriétaire/i;
const CONFIDENTIAL =
  /\bintern(al|e[rs]?)?\b|privat|confiden|vertraulich|wewnętrzn|provenan|provenien|acquisition|erwerb|price|preis|valuation|insurance/i;

export const isConfidential = matching(joined(' ', '@type', '@label', '../@type'), CONFIDENTIAL);

export const actorName: Selector = [labelAt('actorInRole/actor'), labelAt('actor'), 'displayActorInRole|displayActor'];
export const actorRole = labelAt('actorInRole/roleActor');
export const actorAddress = webAddress(
  'actorInRole/actor/actorID',
  'actor/actorID',
  'actorInRole/actor/sameAs/@resource',
);
const isOwner = matching(joined(' ', actorRole, 'actor/@type'), OWNER);

export const actorsAt = (at: Finder): Finder => except(at, isOwner);

export const placeName: Selector = [labelAt('place'), 'displayPlace'];
export const placeAddress = webAddress('place/placeID', 'place/sameAs/@resource');

export const earliest = bound('date/earliestDate');
export const latest = bound('date/latestDate');
export const dateText: Selector = ['displayDate', span(earliest, latest)];

export const relatedWorkName: Selector = [
  'relatedWork/displayObject',
  (set: XmlNode) => set.all('relatedWork/object/objectNote').find((note) => note.attribute('type') !== 'type')?.text,
  'relatedWork/object/objectWebResource|objectID',
];

export const CURRENT_REPOSITORIES = except(
  `${IDENTIFICATION}/repositoryWrap/repositorySet`,
  matching('@type', /former|previous|ehemal|früher|poprzedni/i),
);
