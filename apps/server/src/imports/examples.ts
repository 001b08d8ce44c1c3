import { CORE_FIELDS, type Quality } from '#libs/vault';
import { EXAMPLE } from '../http/openapi.js';
import type { ImportJson } from './read-import.js';

export const FILE = 'number,name\nXII-209,Widok portu o świcie\n,Untitled\n';
export const REJECTION = 'the ID column "number" is empty. Fill it in, or choose another with --id-column.';
export const QUALITY: Quality = {
  records: 2,
  completeness: {
    ...(Object.fromEntries(CORE_FIELDS.map((field) => [field, 0])) as Quality['completeness']),
    title: 2,
    date: 2,
  },
  unreadableDates: { count: 2, examples: [{ text: 'no date', count: 2, localId: 'XII-209' }] },
  unknownTypes: { count: 1, examples: [{ text: 'varia', count: 1, localId: 'XII-210' }] },
  likelyDuplicates: { count: 1, examples: [{ title: 'Widok portu o świcie', localIds: ['XII-209', 'XII-209a'] }] },
};

export const LISTED_RUN: ImportJson = {
  id: 'c8b1e0f4-2d69-4a73-9e58-7a1f3b6d2c05',
  state: 'finished',
  institution: 'MNK',
  fileName: 'objects.csv',
  original: { sha256: EXAMPLE.sha256, bytes: 52 },
  total: 2,
  asked: { as: 'inventory' },
  choices: ['objects.csv: read as CSV. The ID is "number", and title comes from "name".'],
  formats: ['inventory'],
  options: {
    format: 'csv',
    as: 'inventory',
    idColumn: 'number',
    map: [{ field: 'title', column: 'name' }],
    encoding: 'utf-8',
  },
  agent: EXAMPLE.agent,
  startedAt: EXAMPLE.time,
  finishedAt: EXAMPLE.time,
  trail: (['received', 'writing', 'finished'] as const).map((status) => ({ time: EXAMPLE.time, status })),
  position: '1046',
  read: 2,
  created: 1,
  updated: 0,
  unchanged: 0,
  rejected: 1,
};

export const RUN: ImportJson = { ...LISTED_RUN, quality: QUALITY, warnings: [`objects.csv, line 3: ${REJECTION}`] };
