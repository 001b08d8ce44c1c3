import type { ExpansionReport, Hit, ListedEntity } from '#projections/search';
import { EXAMPLE } from '../http/openapi.js';

export const HIT: Hit = {
  id: EXAMPLE.object,
  institution: 'MNK',
  localId: 'XII-209',
  dataset: 'MNK',
  title: 'Widok portu o świcie',
  creator: ['Unknown painter'],
  date: ['c.1895'],
  changedAt: EXAMPLE.time,
};

const idAndIri = (id: string): Pick<ListedEntity, 'id' | 'iri'> => ({
  id,
  iri: `https://vault.example/id/entity/${id}`,
});

export const PAINTER: ListedEntity = {
  ...idAndIri('3f6a1c84-20d7-5b9e-8a41-c75e0d92b6f3'),
  vocabulary: 'people',
  label: 'Matejko, Jan (1838-1893)',
  localId: 'matejko',
  class: 'person',
  subclass: 'real person',
  dating: { value: '1838-1893' },
};

export const CONCEPT: ListedEntity = {
  ...idAndIri('91d0b7e2-6c35-5f18-b2a9-04e8c3d75a6b'),
  vocabulary: 'topics',
  label: 'History painting',
  localId: 'history-painting',
  class: 'concept',
  subclass: 'topic',
};

export const EXPANSION: ExpansionReport = {
  words: 'malarstwo historyczne',
  excluded: false,
  concepts: [{ id: CONCEPT.id, vocabulary: CONCEPT.vocabulary, label: CONCEPT.label }],
  narrower: 1,
  labels: ['History painting', 'Battle scenes'],
  truncated: false,
};
