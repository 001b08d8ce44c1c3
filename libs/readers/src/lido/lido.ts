import type { Standard } from '../xml/standard.js';

export const lido: Standard = { title: 'lido', names: ['lido'], open: () => ({ end: () => [] }) };
