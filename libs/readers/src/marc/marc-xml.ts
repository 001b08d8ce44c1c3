import type { Standard } from '../xml/standard.js';

export const marcXml: Standard = { title: 'marcXml', names: ['marc'], open: () => ({ end: () => [] }) };
