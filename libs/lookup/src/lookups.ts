import type { Vault } from '#libs/streams';
import { hashDiffOf, type Scheme } from '#libs/vault';
import { EntityTerms } from './entity-terms.js';
import { LocalLookup } from './local-lookup.js';
import type { Lookup } from './lookup.js';
import { OutsideLookup } from './outside-lookup.js';
import { connectorOf } from './services.js';

/** Gives each scheme its look-up, and keeps what that has learnt. A local one knows every acknowledged write. */
export class Lookups {
  private readonly terms: EntityTerms;
  private readonly outside = new Map<string, { hashDiff: string; lookup: Lookup }>();

  constructor(readonly vault: Vault) {
    this.terms = new EntityTerms(vault);
  }

  of({ name, service }: Scheme): Lookup {
    if (!service) return this.local(name);
    const hashDiff = hashDiffOf(service);
    const known = this.outside.get(name);
    if (known?.hashDiff === hashDiff) return known.lookup;

    const lookup = new OutsideLookup(name, connectorOf(service));
    this.outside.set(name, { hashDiff, lookup });
    return lookup;
  }

  /** Without a name, it looks in all the vault's own schemes that are switched on. */
  local(scheme?: string): LocalLookup {
    return new LocalLookup(this.vault, this.terms, scheme?.toLowerCase());
  }
}
