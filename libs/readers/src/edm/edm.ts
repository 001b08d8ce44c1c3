import type { Standard } from '../xml/standard.js';

export const edm: Standard = { title: 'edm', names: ['edm'], open: () => ({ end: () => [] }) };
