import type { Reader } from '../reader.js';

export const iso2709Reader: Reader = {
  names: [],
  recognises: () => false,
  open: () => Promise.reject(new Error('To be written')),
};
