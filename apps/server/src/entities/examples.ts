import { EXAMPLE } from '../http/openapi.js';
import { EVENT_EXAMPLE } from '../objects/examples.js';
import type { EntityJson } from './representation.js';

const DATING = { value: '1838-1893', bounds: { earliest: '1838-01-01', latest: '1893-12-31' } };

export const ENTITY_EXAMPLE: EntityJson = {
  id: EXAMPLE.entity,
  iri: `https://vault.example/id/entity/${EXAMPLE.entity}`,
  vocabulary: 'artists',
  localId: 'matejko',
  revision: 1,
  label: 'Matejko, Jan',
  description: {
    class: 'person',
    subclass: 'real person',
    names: [{ main: 'Matejko', secondary: 'Jan', rules: 'RDA', preferred: true }],
    dating: DATING,
  },
  links: [],
};

export const ENTITY_EVENT_EXAMPLE = {
  ...EVENT_EXAMPLE,
  stream: `entity-${EXAMPLE.entity}`,
  type: 'EntityDeprecated',
  data: { reason: 'The term is out of use' },
};
