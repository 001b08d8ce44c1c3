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
import { agentHolding, type Viewer } from '#libs/access';
import { Vault } from '#libs/streams';
import { type Agent, type Origin, Refusal, type Registry, type Role } from '#libs/vault';

/** Who is asking, and the registry as it stood when they asked. */
export interface Visitor {
  readonly viewer: Viewer;
  readonly registry: Registry;
  /** For a request that lasts: asks again, so that a revoked key or a new format takes effect. */
  readonly refreshed: () => Promise<Visitor>;
}

/** A visitor who has shown a key. */
export interface Caller extends Visitor {
  readonly agent: Agent;
  readonly origin: Origin;
}

const ALLOWED_ROLES = Symbol('allowed roles');
const ANONYMOUS = Symbol('anonymous');
const visitors = new WeakMap<FastifyRequest, Visitor>();

/** A route without this is open to the public. */
export function Allow(...roles: Role[]): MethodDecorator {
  return applyDecorators(SetMetadata(ALLOWED_ROLES, roles), ApiBearerAuth());
}

export const Insiders = (): MethodDecorator => Allow('admin', 'archivist', 'curator', 'integrator');
export const Providers = (): MethodDecorator => Allow('admin', 'curator', 'integrator');
export const Annotators = (): MethodDecorator => Allow('admin', 'curator', 'integrator', 'contributor');

/** For a route that must answer without the database. */
export const IgnoresKeys = (): MethodDecorator => SetMetadata(ANONYMOUS, true);

export const TheVisitor = createParamDecorator((_: unknown, context: ExecutionContext) => visitorIn(context));
export const TheCaller = createParamDecorator((_: unknown, context: ExecutionContext) => callerOf(visitorIn(context)));

export function callerOf(visitor: Visitor): Caller {
  const agent = visitor.viewer;
  if (!agent) throw new Refusal('unauthenticated', 'This needs a key. Send it as "Authorization: Bearer <key>".');
  return { ...visitor, agent, origin: { agent: agent.id, source: 'api' } };
}

/** The ID of whoever made a request, once their key has been checked. */
export const agentOf = (request: FastifyRequest): string | undefined => visitors.get(request)?.viewer?.id;

function visitorIn(context: ExecutionContext): Visitor {
  const visitor = visitors.get(context.switchToHttp().getRequest<FastifyRequest>());
  if (!visitor) throw new Error('A route that ignores keys has no visitor.');
  return visitor;
}

/** A wrong key is refused on a public route too: its holder would otherwise take a part for the whole. */
@Injectable()
export class KeyGuard implements CanActivate {
  constructor(
    private readonly vault: Vault,
    private readonly reflector: Reflector,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    if (this.reflector.get<boolean | undefined>(ANONYMOUS, context.getHandler())) return true;
    const request = context.switchToHttp().getRequest<FastifyRequest>();
    const visitor = await this.identify(request.headers.authorization);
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

  private async identify(authorization: string | undefined): Promise<Visitor> {
    const secret = /^Bearer +(\S+)$/i.exec(authorization ?? '')?.[1];
    if (authorization && !secret)
      throw new Refusal('unauthenticated', 'Send the key as "Authorization: Bearer <key>".');
    const registry = await this.vault.registry();
    const viewer = secret ? agentHolding(registry, secret) : undefined;
    return { viewer, registry, refreshed: () => this.identify(authorization) };
  }
}
