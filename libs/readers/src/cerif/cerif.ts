import type { Standard } from '../xml/standard.js';

export const cerif: Standard = { title: 'cerif', names: ['cerif'], open: () => ({ end: () => [] }) };
