import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import { isLoopback, subscriberOf } from '#libs/networks';
import { type Agent, Refusal } from '#libs/vault';

/** Requests in a minute, where 0 is no limit. One that is not given spares clients on this machine. */
export interface RateSettings {
  readonly anonymous?: number;
  readonly contributor?: number;
}

const USUAL = { anonymous: 1200, contributor: 120 };
const WHO = { anonymous: 'Without a key, an address may make', contributor: 'A contributor may make' };

export class RateLimited extends Refusal {
  constructor(
    message: string,
    readonly seconds: number,
  ) {
    super('rate-limited', `${message} Try again in ${seconds} s.`);
  }
}

/** Each process counts for itself. */
export class RateLimits {
  private readonly limiters: Record<keyof RateSettings, RateLimiterMemory>;

  constructor(private readonly settings: RateSettings = {}) {
    const limiterOf = (kind: keyof RateSettings): RateLimiterMemory =>
      new RateLimiterMemory({ points: settings[kind] || USUAL[kind], duration: 60 });
    this.limiters = { anonymous: limiterOf('anonymous'), contributor: limiterOf('contributor') };
  }

  /** Counts one request, or one line of a batch. */
  async charge(viewer: Agent | undefined, address: string): Promise<void> {
    if (viewer && viewer.role !== 'contributor') return;
    const kind = viewer ? 'contributor' : 'anonymous';
    const limit = this.settings[kind] ?? (isLoopback(address) ? 0 : USUAL[kind]);
    if (limit === 0) return;
    await this.limiters[kind].consume(viewer?.id ?? subscriberOf(address)).catch((spent: unknown) => {
      if (!(spent instanceof RateLimiterRes)) throw spent;
      throw new RateLimited(
        `${WHO[kind]} ${limit} requests a minute.`,
        Math.max(1, Math.ceil(spent.msBeforeNext / 1000)),
      );
    });
  }
}
