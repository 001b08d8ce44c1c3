import {
  applyDecorators,
  type CanActivate,
  createParamDecorator,
  type ExecutionContext,
  Injectable,
  SetMetadata,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiBearerAuth } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { type Agent, type Origin, Refusal, type Role } from '#libs/vault';
import { credentialsOf } from '../trust/credentials.js';
import { Gate, type Visitor } from '../trust/gate.js';

export type { Visitor };

/** A visitor who has shown a key, a token or a certificate. */
export interface Caller extends Visitor {
  readonly agent: Agent;
  readonly origin: Origin;
}

const ALLOWED_ROLES = Symbol('allowed roles');
const ANONYMOUS = Symbol('anonymous');
const FOR_PAGES = Symbol('for pages');
const visitors = new WeakMap<FastifyRequest, Visitor>();

/** A route without this is open to the public. */
export function Allow(...roles: Role[]): MethodDecorator {
  return applyDecorators(SetMetadata(ALLOWED_ROLES, roles), ApiBearerAuth());
}

export const Insiders = (): MethodDecorator => Allow('admin', 'archivist', 'curator', 'integrator');
export const Providers = (): MethodDecorator => Allow('admin', 'curator', 'integrator');
export const Auditors = (): MethodDecorator => Allow('admin', 'archivist');
export const Annotators = (): MethodDecorator => Allow('admin', 'curator', 'integrator', 'contributor');

/** For a route that must answer without the database. */
export const IgnoresKeys = (): MethodDecorator => SetMetadata(ANONYMOUS, true);

/** For the portal's pages, and the downloads that they link to. No other route takes its cookie for credentials. */
export const KnowsSessions = (): MethodDecorator & ClassDecorator => SetMetadata(FOR_PAGES, true);

export const TheVisitor = createParamDecorator((_: unknown, context: ExecutionContext) => visitorIn(context));
export const TheCaller = createParamDecorator((_: unknown, context: ExecutionContext) => callerOf(visitorIn(context)));

export function callerOf(visitor: Visitor): Caller {
  const agent = visitor.viewer;
  if (!agent) throw new Refusal('unauthenticated', 'This needs a key. Send it as "Authorization: Bearer <key>".');
  const { viewer, registry, credentials, refreshed } = visitor;
  return { viewer, registry, credentials, refreshed, agent, origin: { agent: agent.id, source: 'api' } };
}

/** Whoever made a request, once their credentials have been checked. */
export const visitorOf = (request: FastifyRequest): Visitor | undefined => visitors.get(request);

export function visitorIn(context: ExecutionContext): Visitor {
  const visitor = visitors.get(context.switchToHttp().getRequest<FastifyRequest>());
  if (!visitor) throw new Error('A route that ignores keys has no visitor.');
  return visitor;
}

/** A wrong key is refused on a public route too: its holder would otherwise take a part for the whole. */
@Injectable()
export class KeyGuard implements CanActivate {
  constructor(
    private readonly gate: Gate,
    private readonly reflector: Reflector,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (this.reflector.get<boolean | undefined>(ANONYMOUS, context.getHandler())) return true;
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    const isForPage = this.reflector.getAllAndOverride<boolean | undefined>(FOR_PAGES, [
      context.getHandler(),
      context.getClass(),
    ]);
    const visitor = await this.gate.admit(credentialsOf(request, isForPage), request.method === 'GET');
    visitors.set(request, visitor);

    const roles = this.reflector.get<Role[] | undefined>(ALLOWED_ROLES, context.getHandler());
    if (roles && !roles.includes(callerOf(visitor).agent.role)) {
      throw new Refusal(
        'forbidden',
        `This is for the role ${roles.join(' or ')}, and your key has the role ${visitor.viewer?.role}.`,
      );
    }
    return true;
  }
}
