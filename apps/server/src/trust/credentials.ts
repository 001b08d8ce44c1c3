import { hash } from 'node:crypto';
import { TLSSocket } from 'node:tls';
import { parseCookie } from 'cookie';
import type { FastifyRequest } from 'fastify';
import { Refusal } from '#libs/vault';

/** What a request shows of who makes it. */
export interface Credentials {
  readonly bearer?: string;
  /** TLS has proved that the client holds its key. */
  readonly certificate?: { readonly fingerprint: string; readonly from: number; readonly until: number };
  /** From the portal's cookie, which only its pages read. */
  readonly session?: string;
  readonly address: string;
}

export const SESSION_COOKIE = 'hv_session';

export const cookieOf = ({ headers }: FastifyRequest, name: string): string | undefined =>
  parseCookie(headers.cookie ?? '')[name];

export function credentialsOf(request: FastifyRequest, isForPage = false): Credentials {
  const { authorization } = request.headers;
  const bearer = /^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1];
  if (authorization && !bearer) throw new Refusal('unauthenticated', 'Send the key as "Authorization: Bearer <key>".');
  return {
    bearer,
    certificate: isFromOtherSite(request) ? undefined : certificateOf(request),
    session: isForPage ? cookieOf(request, SESSION_COOKIE) : undefined,
    address: request.ip,
  };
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
