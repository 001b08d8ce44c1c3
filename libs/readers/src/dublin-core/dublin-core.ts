import type { Standard } from '../xml/standard.js';

export const dublinCore: Standard = { title: 'dublinCore', names: ['dublin-core'], open: () => ({ end: () => [] }) };
