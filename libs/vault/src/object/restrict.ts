import type { ObjectEvent } from './events.js';
import type { HeritageObject } from './state.js';

/** Unlike a withdrawal, a restriction outlasts any new description, and the object's institution goes on working with it. */
export function restrictObject({ restriction }: HeritageObject, { reason }: { reason: string }): ObjectEvent[] {
  return restriction?.reason === reason ? [] : [{ type: 'ObjectRestricted', data: { reason } }];
}

export function liftRestriction({ restriction }: HeritageObject, { reason }: { reason?: string }): ObjectEvent[] {
  return restriction ? [{ type: 'RestrictionLifted', data: { reason } }] : [];
}

/** The events that can take an object out of public view or bring it back. */
export const STANDING_CHANGES = [
  'ObjectWithdrawn',
  'ObjectReinstated',
  'ObjectRestricted',
  'RestrictionLifted',
] as const;

/** Follows an object's events, and knows after each whether it is out of public view. */
export class Absence {
  private withdrawn = false;
  private restricted = false;

  after({ type }: { type: ObjectEvent['type'] }): { withdrawn: boolean; restricted: boolean } {
    this.withdrawn = type === 'ObjectWithdrawn' || (this.withdrawn && type !== 'ObjectReinstated');
    this.restricted = type === 'ObjectRestricted' || (this.restricted && type !== 'RestrictionLifted');
    return { withdrawn: this.withdrawn, restricted: this.restricted };
  }
}
