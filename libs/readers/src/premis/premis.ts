import type { Standard } from '../xml/standard.js';

export const premis: Standard = { title: 'premis', names: ['premis'], open: () => ({ end: () => [] }) };
