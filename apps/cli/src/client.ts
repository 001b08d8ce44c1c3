import { X509Certificate } from 'node:crypto';
import type { Readable } from 'node:stream';
import type { ConnectionOptions, PeerCertificate } from 'node:tls';
import { type Answer, type Page, type Parameters, type RequestOptions, VaultClient } from '#libs/client';
import { tell } from './output.js';

/** Longer than a server waits for a view or a store. */
const USUAL_WAIT_MS = 20_000;

function pinnedTo(pem: string): ConnectionOptions {
  const checkServerIdentity = (_: string, { raw }: PeerCertificate): Error | undefined =>
    raw.equals(new X509Certificate(pem).raw)
      ? undefined
      : new Error('it shows another certificate than the server of this data folder');
  return { ca: pem, allowPartialTrustChain: true, checkServerIdentity };
}

/** Somebody is watching, so it fails at once rather than retry, and says that it waits rather than give up. */
export class Client extends VaultClient {
  /** @param certificate the only one that the server may show, whatever name it bears and whoever has signed it */
  constructor(url: string, key?: string, certificate?: string) {
    super({
      url,
      key,
      retries: 0,
      timeoutMs: 0,
      connection: { agent: false, ...(certificate && pinnedTo(certificate)) },
    });
  }

  upload<Result>(path: string, parameters: Parameters, file: Readable): Promise<Result> {
    return this.json('POST', path, { parameters, body: file });
  }

  /** The first items of a list. */
  async list<Item>(path: string, most = Infinity, parameters: Parameters = {}): Promise<Omit<Page<Item>, 'next'>> {
    const list = { items: [] as Item[], total: 0 };
    for await (const { items, total } of this.pages<Item>(path, { ...parameters, limit: Math.min(most, 1000) })) {
      list.total = total;
      if (list.items.push(...items) >= most) break;
    }
    return list;
  }

  protected override exchange(method: string, path: string, options: RequestOptions): Promise<Answer> {
    const isUpload = typeof options.body === 'object';
    const notice = setTimeout(() => isUpload || tell(`Waiting for ${this.url} to answer.`), USUAL_WAIT_MS);
    return super.exchange(method, path, options).finally(() => clearTimeout(notice));
  }
}
