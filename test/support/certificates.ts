import { sign } from 'node:crypto';
import { generate } from 'selfsigned';
import { type Client, ok } from './http.js';

/** Self-signed, and good for a server on loopback too. */
export async function newCertificate(name: string, options: Parameters<typeof generate>[1] = {}) {
  const extensions = [{ name: 'subjectAltName' as const, altNames: [{ type: 7 as const, ip: '127.0.0.1' }] }];
  const { cert, private: key } = await generate([{ name: 'commonName', value: name }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions,
    ...options,
  });
  return { cert, key, sign: (text: string) => sign('sha256', Buffer.from(text), key).toString('base64') };
}

export async function certify(admin: Client, institution: string, options?: Parameters<typeof generate>[1]) {
  const certificate = await newCertificate(`System of ${institution}`, options);
  const { id, agent } = await ok(admin.post('/v1/certificates', { institution, certificate: certificate.cert }));
  return { ...certificate, id: id as string, agent: agent as string };
}

export async function openWindow(admin: Client, changes: object = {}): Promise<string> {
  return (
    await ok(
      admin.post('/v1/import-windows', {
        institution: 'MNK',
        dataType: 'csv',
        until: '2999-01-01',
        addresses: ['127.0.0.1'],
        ...changes,
      }),
    )
  ).sessionId;
}
