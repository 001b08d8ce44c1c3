import type { FastifyRequest } from 'fastify';
import { isLoopback } from '#libs/networks';
import type { Visitor } from './authentication.js';

/** A vault that has not been told its public address answers with the one by which it was reached. */
export function ownUrlOf({ protocol, host }: FastifyRequest, { registry: { baseUrl } }: Visitor): string {
  return isLoopback(new URL(baseUrl).hostname.replace(/^\[|\]$/g, '')) ? `${protocol}://${host}` : baseUrl;
}
