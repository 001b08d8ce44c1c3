// The settings that only a running server needs.
import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import type { FileSettings, ServerSettings } from '#apps/server';
import { readMandatoryElements } from '#libs/embedded';
import { errorCodeOf, messageOf } from '#libs/errors';
import { readIssuer, readRoleMap } from '#libs/logins';
import { readNetworks } from '#libs/networks';
import { readScannerAddress } from '#libs/virus-scan';
import { UsageError } from './failures.js';
import { read, readCount, readLine } from './settings.js';

type Env = NodeJS.ProcessEnv;
type TrustSettings = Pick<ServerSettings, 'tls' | 'trustedProxies' | 'identityProvider' | 'rateLimits'>;

export function readFileSettings(env = process.env): FileSettings {
  return {
    scanner: read('HVAULT_CLAMAV', env, readScannerAddress),
    mandatoryElements: read('HVAULT_MANDATORY_ELEMENTS', env, readMandatoryElements),
    fixityDays: read('HVAULT_FIXITY_DAYS', env, (text) => readCount(text, 3650, 0)),
    linkNetworks: read('HVAULT_LINK_NETWORKS', env, readNetworks),
  };
}

export function readTrustSettings(env = process.env): TrustSettings {
  const rate = (name: string): number | undefined => read(name, env, (text) => readCount(text, 10_000_000, 0));
  return {
    tls: tlsIn(env),
    trustedProxies: read('HVAULT_TRUSTED_PROXIES', env, readNetworks),
    identityProvider: providerIn(env),
    rateLimits: { anonymous: rate('HVAULT_RATE_ANONYMOUS'), contributor: rate('HVAULT_RATE_CONTRIBUTOR') },
  };
}

function readPem(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (cause) {
    throw new Error(`names a file that cannot be read (${errorCodeOf(cause)})`, { cause });
  }
}

function readSwitch(text: string): boolean {
  if (text !== 'true' && text !== 'false') throw new Error('must be true or false');
  return text === 'true';
}

function tlsIn(env: Env): TrustSettings['tls'] {
  const [certificate, key] = [read('HVAULT_TLS_CERT', env, readPem), read('HVAULT_TLS_KEY', env, readPem)];
  const asksForCertificates = read('HVAULT_TLS_CLIENT_CERTS', env, readSwitch);
  if (certificate === undefined && key === undefined && !asksForCertificates) return undefined;
  if (!certificate || !key) throw new UsageError('TLS needs both HVAULT_TLS_CERT and HVAULT_TLS_KEY.');
  try {
    createSecureContext({ cert: certificate, key });
  } catch (cause) {
    throw new UsageError(
      `HVAULT_TLS_CERT and HVAULT_TLS_KEY must be a certificate and its unencrypted key, in PEM (${messageOf(cause)}).`,
      { cause },
    );
  }
  return { certificate, key, asksForCertificates };
}

function providerIn(env: Env): TrustSettings['identityProvider'] {
  const [issuer, audience] = [read('HVAULT_OIDC_ISSUER', env, readIssuer), read('HVAULT_OIDC_AUDIENCE', env, readLine)];
  const [id, secret, scope] = ['CLIENT_ID', 'CLIENT_SECRET', 'SCOPE'].map((name) =>
    read(`HVAULT_OIDC_${name}`, env, readLine),
  );
  if (!issuer && !audience && !id) return undefined;
  if (!issuer || (!audience && !id))
    throw new UsageError('OpenID Connect needs HVAULT_OIDC_ISSUER, and HVAULT_OIDC_AUDIENCE or HVAULT_OIDC_CLIENT_ID.');
  return {
    issuer,
    audience,
    client: id === undefined ? undefined : { id, secret, scope },
    roleClaim: read('HVAULT_OIDC_ROLE_CLAIM', env, readLine),
    institutionClaim: read('HVAULT_OIDC_INSTITUTION_CLAIM', env, readLine),
    roles: read('HVAULT_OIDC_ROLES', env, readRoleMap),
  };
}
