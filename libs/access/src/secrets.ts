import { hash, randomBytes } from 'node:crypto';
import { type Agent, type Key, Refusal, type Registry } from '#libs/vault';

/** Who is asking. Nobody means the public. */
export type Viewer = Agent | undefined;

export function newSecret(): string {
  return `hv_${randomBytes(32).toString('base64url')}`;
}

/** A secret is 256 random bits, so a slow hash would protect it no better. */
export function hashOfSecret(secret: string): string {
  return hash('sha256', secret);
}

export const isSecret = (text: string): boolean => text.startsWith('hv_');

export const isInForce = (key: Key | undefined): boolean =>
  !!key && !key.revoked && !(key.expiresAt && Date.parse(key.expiresAt) <= Date.now());

/** It refuses one that is not in force. */
export function keyOfSecret(registry: Registry, secret: string): Key {
  const key = registry.keys.get(registry.keyIdsBySecretHash.get(hashOfSecret(secret)) ?? '');
  if (!key || key.revoked) throw new Refusal('unauthenticated', 'This key is unknown or has been revoked.');
  if (!isInForce(key))
    throw new Refusal('unauthenticated', `This key expired at ${key.expiresAt}. An admin can issue another.`);
  return key;
}
