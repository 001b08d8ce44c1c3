import { Refusal } from '../refusal.js';
import type { RegistryEvent } from './events.js';
import type { Agent, Key, Registry } from './state.js';

/** An agent comes into being with its first key, certificate or login. */
export function registerAgent(registry: Registry, newcomer: Agent, login?: string): RegistryEvent[] {
  const { id: agent, name, type, role, institution, standingAsOf: asOf } = newcomer;
  if (registry.agents.has(agent)) return [];
  return [
    { type: 'AgentRegistered', data: { agent, type, role, institution, login, asOf } },
    { type: 'AgentNamed', data: { agent, name } },
  ];
}

export function issueKey(
  registry: Registry,
  { agent, ...key }: { agent: Agent; key: string; secretHash: string; expiresAt?: string },
): RegistryEvent[] {
  return [...registerAgent(registry, agent), { type: 'KeyIssued', data: { ...key, agent: agent.id } }];
}

/** The agent keeps its ID, its role and its keys. */
export function redactAgentName(registry: Registry, command: { agent: string; reason: string }): RegistryEvent[] {
  if (!registry.agents.has(command.agent)) throw new Refusal('not-found', 'There is no such agent.');
  const naming = registry.namings.get(command.agent);
  return naming === undefined ? [] : [{ type: 'AgentNameRedacted', data: { ...command, revisions: [naming] } }];
}

export function revokeKey(registry: Registry, command: { key: string }): RegistryEvent[] {
  const key = registry.keys.get(command.key);
  if (!key) throw new Refusal('not-found', 'There is no such key.');
  if (key.revoked) return [];

  const opensAsAdmin = ({ agent, revoked, expiresAt }: Key): boolean =>
    !revoked && !expiresAt && registry.agents.get(agent)?.role === 'admin';
  if (opensAsAdmin(key) && registry.keys.count(opensAsAdmin) === 1) {
    throw new Refusal(
      'last-admin-key',
      'This is the last admin key that does not expire. Issue another before revoking it.',
    );
  }
  return [{ type: 'KeyRevoked', data: { key: key.id } }];
}
