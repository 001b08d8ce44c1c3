import { Refusal } from '../refusal.js';
import type { RegistryEvent } from './events.js';
import { registerAgent } from './keys.js';
import type { Agent, Registry } from './state.js';

/** What an identity provider has said of someone. */
export interface Login extends Omit<Agent, 'id' | 'standingAsOf'> {
  /** A digest of the provider and its name for them. */
  readonly login: string;
  readonly issuedAt: string;
}

export function agentOfLogin({ logins, agents }: Registry, login: string): Agent | undefined {
  return agents.get(logins.get(login) ?? '');
}

/**
 * Someone is one agent whatever becomes of their role, which follows the newest token.
 *
 * @param id the one that they get if they are new
 */
export function admitLogin(registry: Registry, { login, issuedAt, ...said }: Login, id: string): RegistryEvent[] {
  const known = agentOfLogin(registry, login);
  if (!known) return registerAgent(registry, { ...said, id, standingAsOf: issuedAt }, login);
  const { role, institution } = said;
  if (known.role === role && known.institution === institution) return [];
  if (issuedAt < (known.standingAsOf ?? ''))
    throw new Refusal('unauthenticated', 'A newer token has given you another role or institution. Get a new one.');
  return [{ type: 'AgentReassigned', data: { agent: known.id, type: known.type, role, institution, asOf: issuedAt } }];
}
