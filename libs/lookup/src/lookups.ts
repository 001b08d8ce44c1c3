import type { Vault } from '#libs/streams';
import type { Scheme } from '#libs/vault';
import type { Lookup } from './lookup.js';

/** Gives each scheme its look-up, and keeps what that has learnt. A local one knows every acknowledged write. */
export class Lookups {
  constructor(readonly vault: Vault) {}

  of(_scheme: Scheme): Lookup {
    throw new Error('To be written');
  }
}
