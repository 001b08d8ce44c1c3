import { hash } from 'node:crypto';
import { TLSSocket } from 'node:tls';
import type { FastifyRequest } from 'fastify';
import { Refusal } from '#libs/vault';

/** What a request shows of who makes it. */
export interface Credentials {
  readonly bearer?: string;
  /** TLS has proved that the client holds its key. */
  readonly certificate?: { readonly fingerprint: string; readonly from: number; readonly until: number };
  readonly address: string;
}

export function credentialsOf(request: FastifyRequest): Credentials {
  const { authorization } = request.headers;
  const bearer = /^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1];
  if (authorization && !bearer) throw new Refusal('unauthenticated', 'Send the key as "Authorization: Bearer <key>".');
  return { bearer, certificate: isFromOtherSite(request) ? undefined : certificateOf(request), address: request.ip };
}

/** A browser shows its certificate unasked, whichever page has made the request. */
function isFromOtherSite({ headers, host }: FastifyRequest): boolean {
  const { origin = `https://${host}`, 'sec-fetch-site': site = 'none' } = headers;
  return origin !== `https://${host}` || (site !== 'none' && site !== 'same-origin');
}

function certificateOf({ raw: { socket } }: FastifyRequest): Credentials['certificate'] {
  const shown = socket instanceof TLSSocket ? socket.getPeerCertificate() : undefined;
  return (
    shown?.raw && {
      fingerprint: hash('sha256', shown.raw),
      from: Date.parse(shown.valid_from),
      until: Date.parse(shown.valid_to),
    }
  );
}
