import { hash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { AwsV4Signer } from 'aws4fetch';
import type { BucketAddress } from '#libs/addresses';
import { Unavailable } from '#libs/errors';

export interface BucketRequest {
  readonly query?: Readonly<Record<string, string>>;
  readonly headers?: Readonly<Record<string, string>>;
  readonly body?: Buffer;
}

export const BUCKET = 'The store of originals';

const RETRY_DELAYS_MS = [100, 1000];
/** For an answer to begin. A request's body earns more, at the rate of a slow line. */
const PATIENCE_MS = 10_000;
const BYTES_PER_MS = 100;

/** The bucket has understood a request, and will not do it. */
export class BucketRefusal extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
  ) {
    super(`the bucket answers ${status} ${code}`);
  }
}

/** Signed S3 requests, tried again while the fault may be a passing one. */
export class BucketClient {
  constructor(private readonly address: BucketAddress) {}

  /** @param key under the prefix; without one, the request is for the bucket itself */
  async send(method: string, key: string | undefined, request: BucketRequest = {}): Promise<Response> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await this.sendOnce(method, key, request);
      } catch (error) {
        if (error instanceof BucketRefusal && error.status < 500 && error.status !== 429) throw error;
        if (attempt === RETRY_DELAYS_MS.length) throw new Unavailable(BUCKET, causeOf(error));
        await sleep(RETRY_DELAYS_MS[attempt]);
      }
    }
  }

  private async sendOnce(method: string, key: string | undefined, request: BucketRequest): Promise<Response> {
    const { endpoint, bucket, prefix, region, accessKeyId, secretAccessKey, sessionToken } = this.address;
    const { query, body } = request;
    const { url, headers } = await new AwsV4Signer({
      method,
      url: `${endpoint}/${bucket}${key === undefined ? '' : `/${prefix}${key}`}?${new URLSearchParams(query).toString()}`,
      // With the digest signed, the bucket itself refuses bytes that were changed on the way.
      headers: { ...request.headers, 'x-amz-content-sha256': hash('sha256', body ?? '') },
      service: 's3',
      region,
      accessKeyId,
      secretAccessKey,
      sessionToken,
    }).sign();

    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(), PATIENCE_MS + (body?.length ?? 0) / BYTES_PER_MS);
    try {
      const response = await fetch(url, {
        method,
        headers,
        body: body as Buffer<ArrayBuffer> | undefined,
        redirect: 'manual',
        signal: patience.signal,
      });
      if (response.ok) return response;
      throw new BucketRefusal(response.status, elementIn(await response.text(), 'Code') ?? response.statusText);
    } finally {
      clearTimeout(timer);
    }
  }
}

/** For the few answers of S3 that are read, each of which has its value as plain text. */
export function elementIn(xml: string, name: string): string | undefined {
  return new RegExp(`<${name}>([^<]*)</${name}>`).exec(xml)?.[1];
}

/** Of itself, `fetch` only says that it failed. */
export function causeOf(error: unknown): unknown {
  return error instanceof TypeError ? (error.cause ?? error) : error;
}
