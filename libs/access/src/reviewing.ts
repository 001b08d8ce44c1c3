import { type Agent, type HeritageObject, Refusal } from '#libs/vault';
import { isStaffOf } from './permissions.js';

function reviewsFor(agent: Agent, institution: string): boolean {
  return agent.role === 'admin' || (agent.role === 'curator' && isStaffOf(agent, institution));
}

export function mustReviewFor(agent: Agent, institution: string): void {
  if (reviewsFor(agent, institution)) return;
  throw new Refusal('forbidden', `Only a curator of ${institution} or an admin may review for it.`);
}

/** Nobody judges their own contribution, whatever their role. */
export function mustDecide(agent: Agent, object: HeritageObject, item: string): void {
  mustReviewFor(agent, object.institution);
  const annotation = object.annotations.get(item);
  if (annotation?.review && annotation.agent === agent.id)
    throw new Refusal('forbidden', 'This is your own contribution, so someone else must decide on it.');
}
