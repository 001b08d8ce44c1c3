import type { Reader } from '../reader.js';

export const jsonReader: Reader = {
  names: [],
  recognises: () => false,
  open: () => Promise.reject(new Error('To be written')),
};
