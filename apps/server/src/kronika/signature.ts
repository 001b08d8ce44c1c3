import { verify, X509Certificate } from 'node:crypto';
import canonicalize from 'canonicalize';
import { type Certificate, type Json, Refusal, type Registry } from '#libs/vault';

function signs({ pem }: Certificate, signed: Buffer, signature: Buffer): boolean {
  const { publicKey: key, validFrom, validTo } = new X509Certificate(pem);
  if (Date.now() < Date.parse(validFrom) || Date.now() > Date.parse(validTo)) return false;
  // Edwards curves bring their own digest.
  return verify(key.asymmetricKeyType?.startsWith('ed') ? null : 'sha256', signed, key, signature);
}

/** What is signed, and then imported, is a text as UTF-8, or any other value as RFC 8785 JSON. */
export const payloadOf = (dataRow: Json): Buffer =>
  Buffer.from(typeof dataRow === 'string' ? dataRow : (canonicalize(dataRow) ?? ''));

export function signerOf(
  { certificates }: Registry,
  institution: string,
  payload: Buffer,
  signature: string,
): Certificate {
  const own = [...certificates.values()].filter((each) => each.institution === institution && !each.revoked);
  if (own.length === 0)
    throw new Refusal(
      'forbidden',
      `${institution} has no certificate to check the signature against. An admin can register one.`,
    );
  const signer = own.find((each) => signs(each, payload, Buffer.from(signature, 'base64')));
  if (signer) return signer;
  throw new Refusal(
    'forbidden',
    `The signature is not one of dataRow by a valid certificate of ${institution}. Sign its UTF-8 text, or its RFC 8785 JSON, with SHA-256, and send that in base64.`,
  );
}
