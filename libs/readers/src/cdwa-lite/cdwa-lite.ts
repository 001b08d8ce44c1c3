import type { Standard } from '../xml/standard.js';

export const cdwaLite: Standard = { title: 'cdwaLite', names: ['cdwa-lite'], open: () => ({ end: () => [] }) };
