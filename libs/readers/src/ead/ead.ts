import type { Standard } from '../xml/standard.js';

export const ead: Standard = { title: 'ead', names: ['ead'], open: () => ({ end: () => [] }) };
