import type { Standard } from '../xml/standard.js';

export const mets: Standard = { title: 'mets', names: ['mets'], open: () => ({ end: () => [] }) };
