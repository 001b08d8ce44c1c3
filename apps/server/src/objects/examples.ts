import { FILE_EXAMPLE } from '../files/examples.js';
import { EXAMPLE } from '../http/openapi.js';
import type { AnnotationJson, EventJson, MatchJson, ObjectJson } from './representations.js';

export const ANNOTATION_EXAMPLE: AnnotationJson = {
  id: EXAMPLE.annotation,
  format: 'condition',
  status: 'active',
  body: { grade: 'fair', note: 'Varnish has yellowed.' },
  agent: EXAMPLE.agent,
  kept: false,
  postedAt: EXAMPLE.time,
  changedAt: EXAMPLE.time,
};

export const PROPOSAL_EXAMPLE = '5b8e2f47-1c6a-4d93-b7e0-9a3f6c1d2e84';

const MATCH_EXAMPLE: MatchJson = {
  field: 'condition.grade',
  text: 'fair',
  vocabulary: 'conditions',
  entity: EXAMPLE.entity,
  iri: `https://vault.example.org/id/entity/${EXAMPLE.entity}`,
  label: 'Fair condition',
};

export const OBJECT_EXAMPLE: ObjectJson = {
  id: EXAMPLE.object,
  iri: `https://vault.example.org/id/object/${EXAMPLE.object}`,
  institution: 'MNK',
  localId: 'XII-209',
  dataset: 'MNK',
  revision: 2,
  core: EXAMPLE.core,
  annotations: [ANNOTATION_EXAMPLE],
  matches: [{ id: PROPOSAL_EXAMPLE, ...MATCH_EXAMPLE }],
  files: [FILE_EXAMPLE],
};

export const EVENT_EXAMPLE: EventJson = {
  id: '3f6c2a1e-7b4d-4e9a-8c15-d0b2f7a6e943',
  stream: `object-${EXAMPLE.object}`,
  revision: 3,
  type: 'ObjectMoved',
  time: EXAMPLE.time,
  agent: EXAMPLE.agent,
  position: '1043',
  source: 'api',
  hash: '5d0f8e6b1c7a4392e8b5f1d6a0c3974e2b8d5f10a6c9e3b7d4f2081c5e7a9b36',
  data: { dataset: 'Paintings' },
};
