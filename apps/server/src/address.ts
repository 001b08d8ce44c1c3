import { once } from 'node:events';
import { createServer } from 'node:net';
import { errorCodeOf, messageOf } from '#libs/errors';

export interface Address {
  readonly host: string;
  readonly port: number;
  readonly tls?: TlsSettings;
}

export interface TlsSettings {
  /** In PEM: the server's own, and then its chain. */
  readonly certificate: string;
  readonly key: string;
  /** Whether clients are asked for one. None has to show one. */
  readonly asksForCertificates?: boolean;
}

export function urlOf({ host, port, tls }: Address): string {
  const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  return `${tls ? 'https' : 'http'}://${reachable.includes(':') ? `[${reachable}]` : reachable}:${port}`;
}

/** Fails early, before a new vault would record this address as its base URL. */
export async function checkAddress(address: Address): Promise<void> {
  const probe = createServer((socket) => socket.destroy()).listen(address.port, address.host);
  await once(probe, 'listening').catch((error: unknown) => Promise.reject(explain(error, address)));
  await once(probe.close(), 'close');
}

export function explain(cause: unknown, { host, port }: Address): Error {
  const explanations: Record<string, string> = {
    EADDRINUSE: `Port ${port} on ${host} is already in use. Stop what listens there, or choose another with --port.`,
    EACCES: `This user may not listen on port ${port}. Choose one above 1023 with --port.`,
  };
  const fallback = `Cannot listen on ${host} (${messageOf(cause)}). Choose an address of this machine with --host.`;
  return new Error(explanations[errorCodeOf(cause) ?? ''] ?? fallback, { cause });
}
