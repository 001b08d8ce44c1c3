import { Refusal } from '../refusal.js';
import type { CertificateGrant, RegistryEvent } from './events.js';
import { registerAgent } from './keys.js';
import type { Agent, Registry } from './state.js';

/** A certificate is registered once for all time, so one that has been revoked cannot come back. */
export function registerCertificate(
  registry: Registry,
  agent: Agent,
  grant: Omit<CertificateGrant, 'agent'>,
): RegistryEvent[] {
  const known = registry.certificates.get(grant.fingerprint);
  if (known) {
    const standing = known.revoked ? 'has been revoked' : `is registered for ${known.institution} already`;
    throw new Refusal('already-exists', `This certificate ${standing}.`);
  }
  return [...registerAgent(registry, agent), { type: 'CertificateRegistered', data: { ...grant, agent: agent.id } }];
}

export function revokeCertificate({ certificates }: Registry, fingerprint: string): RegistryEvent[] {
  const certificate = certificates.get(fingerprint);
  if (!certificate) throw new Refusal('not-found', 'There is no such certificate.');
  return certificate.revoked ? [] : [{ type: 'CertificateRevoked', data: { fingerprint } }];
}
