import { Get, Post } from '@nestjs/common';
import type { VNode } from 'preact';
import { keyOfSecret } from '#libs/access';
import type { Attempt, CodeFlow } from '#libs/logins';
import { type Holder, HOURS, Sessions } from '#libs/sessions';
import { Refusal } from '#libs/vault';
import { ownUrlOf } from '../../http/own-url.js';
import { cookieOf, SESSION_COOKIE } from '../../trust/credentials.js';
import { Gate } from '../../trust/gate.js';
import { PageController, TheVisit } from '../frame/pages.js';
import { localPathOf } from '../frame/urls.js';
import { type Answer, SeeOther, Visit } from '../frame/visit.js';
import { SignInPage } from './sign-in-page.js';

const ATTEMPT_COOKIE = 'hv_sign_in';
const ATTEMPT_SECONDS = 900;

const returnUrlOf = ({ request, visitor }: Visit): string => `${ownUrlOf(request, visitor)}/sign-in/return`;

@PageController()
export class SignInController {
  constructor(
    private readonly sessions: Sessions,
    private readonly gate: Gate,
  ) {}

  @Get('sign-in')
  form(@TheVisit() visit: Visit): VNode {
    return <SignInPage next={visit.parameter('next')} />;
  }

  @Post('sign-in')
  byKey(@TheVisit() visit: Visit): Promise<Answer> {
    return this.open(visit, visit.form.text('next'), async () => {
      const { agent, id: key } = keyOfSecret(visit.registry, visit.form.text('key')?.trim() ?? '');
      return { agent, key };
    });
  }

  @Get('sign-in/link')
  byLink(@TheVisit() visit: Visit): Promise<Answer> {
    return this.open(visit, '/console', async () => {
      const holder = await this.sessions.spend('ticket', visit.parameter('ticket') ?? '');
      if (holder) return holder;
      throw new Refusal('unauthenticated', 'This link has been used or has expired. "hvault sign-in" prints another.');
    });
  }

  @Get('sign-in/provider')
  async toProvider(@TheVisit() visit: Visit): Promise<SeeOther> {
    const { url, attempt } = await this.codeFlow.begin(returnUrlOf(visit));
    const kept = new URLSearchParams({ ...attempt, next: localPathOf(visit.parameter('next')).slice(0, 1000) });
    visit.setCookie(ATTEMPT_COOKIE, kept.toString(), ATTEMPT_SECONDS);
    return new SeeOther(url);
  }

  @Get('sign-in/return')
  fromProvider(@TheVisit() visit: Visit): Promise<Answer> {
    const { codeFlow } = this;
    const kept: Partial<Attempt & { next: string }> = Object.fromEntries(
      new URLSearchParams(cookieOf(visit.request, ATTEMPT_COOKIE)),
    );
    const { state, nonce, verifier, next } = kept;
    visit.setCookie(ATTEMPT_COOKIE, '', 0);
    return this.open(visit, next, async () => {
      if (!state || !nonce || !verifier)
        throw new Refusal('unauthenticated', 'This sign-in took too long, or was begun in another browser.');
      const claims = await codeFlow.claimsAt(new URL(returnUrlOf(visit) + visit.url.search), {
        state,
        nonce,
        verifier,
      });
      return { agent: (await this.gate.provider?.admit(claims, visit.registry))?.viewer?.id ?? '' };
    });
  }

  @Post('sign-out')
  async signOut(@TheVisit() visit: Visit): Promise<SeeOther> {
    await this.end(visit);
    visit.setCookie(SESSION_COOKIE, '', 0);
    visit.reply.header('Clear-Site-Data', '"cache"');
    return new SeeOther('/');
  }

  private get codeFlow(): CodeFlow {
    const codeFlow = this.gate.provider?.codeFlow;
    if (!codeFlow) throw new Refusal('not-found', 'This vault has no identity provider to sign in with.');
    return codeFlow;
  }

  private open(visit: Visit, next: string | undefined, identify: () => Promise<Holder>): Promise<Answer> {
    const signIn = async (): Promise<SeeOther> => {
      const { token } = await this.sessions.issue('session', await identify());
      await this.end(visit);
      visit.setCookie(SESSION_COOKIE, token, HOURS.session * 3600);
      return new SeeOther(localPathOf(next ?? '/console'));
    };
    return visit.attempt(signIn, () => <SignInPage next={next} />);
  }

  private async end({ request }: Visit): Promise<void> {
    const token = cookieOf(request, SESSION_COOKIE);
    if (token) await this.sessions.spend('session', token);
  }
}
