import type { Standard } from '../xml/standard.js';

export const dataCite: Standard = { title: 'dataCite', names: ['datacite'], open: () => ({ end: () => [] }) };
