import {
  type Agent,
  type Annotation,
  type HeritageObject,
  Refusal,
  type Role,
  type SchemeDefinition,
} from '#libs/vault';
import type { Viewer } from './secrets.js';

/** The roles that act for one institution, and so cannot be held without one. */
export const STAFF_ROLES: readonly Role[] = ['curator', 'integrator'];

export function readsEverything(viewer: Viewer): boolean {
  return viewer?.role === 'admin' || viewer?.role === 'archivist';
}

export function isStaffOf(viewer: Viewer, institution: string): boolean {
  return (
    !!viewer && STAFF_ROLES.includes(viewer.role) && viewer.institution?.toLowerCase() === institution.toLowerCase()
  );
}

/** Whether the viewer may see what an institution has not made public. */
export function isInsiderOf(viewer: Viewer, institution: string): boolean {
  return readsEverything(viewer) || isStaffOf(viewer, institution);
}

export function mustBeInsiderOf(agent: Agent, institution: string): void {
  if (isInsiderOf(agent, institution)) return;
  throw new Refusal(
    'forbidden',
    `Only an archivist, an admin, or a curator or integrator of ${institution} may see this.`,
  );
}

export function writesFor(agent: Agent, institution: string): boolean {
  return agent.role === 'admin' || isStaffOf(agent, institution);
}

export function mustWriteFor(agent: Agent, institution: string): void {
  if (writesFor(agent, institution)) return;
  throw new Refusal(
    'forbidden',
    `Only an admin, or a curator or integrator of ${institution}, may change its objects.`,
  );
}

export function mustRecordFor(agent: Agent, institution: string): void {
  if (isInsiderOf(agent, institution)) return;
  throw new Refusal(
    'forbidden',
    `Only an archivist, an admin, or a curator or integrator of ${institution} may record events on its objects.`,
  );
}

export function curates(agent: Agent, institution: string): boolean {
  return agent.role === 'admin' || (agent.role === 'curator' && isStaffOf(agent, institution));
}

export function mustCurate(agent: Agent, institution: string): void {
  if (curates(agent, institution)) return;
  throw new Refusal('forbidden', `Only an admin or a curator of ${institution} may do this.`);
}

/** Anyone may add to an object, but an outsider's words wait for its institution. */
export function needsReview(agent: Agent, object: Pick<HeritageObject, 'institution'>): boolean {
  return !writesFor(agent, object.institution);
}

export function mustControl(agent: Agent, object: HeritageObject, annotation: Annotation): void {
  if (curates(agent, object.institution) || annotation.agent === agent.id) return;
  throw new Refusal(
    'forbidden',
    `Only its author, a curator of ${object.institution} or an admin may change this annotation.`,
  );
}

type Kept = Pick<SchemeDefinition, 'name' | 'institution'>;

/** Whether the viewer may change a vocabulary and its entities. */
export function keepsScheme(viewer: Viewer, { institution }: Kept): boolean {
  return viewer?.role === 'admin' || (institution ? isStaffOf(viewer, institution) : viewer?.role === 'curator');
}

export function mustKeepScheme(agent: Agent, scheme: Kept): void {
  if (keepsScheme(agent, scheme)) return;
  const keepers = scheme.institution ? `, or a curator or integrator of ${scheme.institution},` : ' or a curator';
  throw new Refusal('forbidden', `Only an admin${keepers} may change the vocabulary "${scheme.name}".`);
}
