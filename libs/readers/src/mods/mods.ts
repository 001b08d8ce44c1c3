import type { Standard } from '../xml/standard.js';

export const mods: Standard = { title: 'mods', names: ['mods'], open: () => ({ end: () => [] }) };
