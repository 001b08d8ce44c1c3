// What all the routes of the standard share.
import { type CanActivate, type ExecutionContext, Injectable } from '@nestjs/common';
import { ApiQuery } from '@nestjs/swagger';
import type { FastifyReply, FastifyRequest } from 'fastify';
import Negotiator from 'negotiator';
import { hashOfSecret } from '#libs/access';
import { Refusal } from '#libs/vault';
import { preferredOf } from '../http/answers.js';
import { callerOf, type Visitor, visitorIn } from '../http/authentication.js';
import { Text } from '../http/fields.js';

const VENDOR = 'application/vnd.mc.kronika';

const CLIENT_ID = "The code of the caller's institution, or the ID of its agent, key or certificate.";

export const TakesClientId = (): ClassDecorator =>
  ApiQuery({ name: 'clientId', type: String, required: false, description: CLIENT_ID });

export class FromClient {
  @Text({ optional: true, maxLength: 200, description: CLIENT_ID, example: 'MNK' })
  clientId?: string;
}

export function checkClientId(visitor: Visitor, clientId: unknown): void {
  if (clientId === undefined || clientId === '') return;
  const {
    agent,
    registry,
    credentials: { bearer = '', certificate },
  } = callerOf(visitor);
  const own = [
    agent.id,
    agent.institution?.toLowerCase(),
    registry.keyIdsBySecretHash.get(hashOfSecret(bearer)),
    certificate?.fingerprint,
  ];
  if (typeof clientId === 'string' && own.includes(clientId.toLowerCase())) return;
  throw new Refusal(
    'forbidden',
    `clientId does not match your credentials. Send ${[agent.institution ?? [], agent.id].flat().join(' or ')}.`,
  );
}

/** The suffixes of the standard's media type that the client accepts, the most wanted first. */
export function suffixesOf({ headers }: FastifyRequest): string[] {
  const [, version = '1'] = /vnd\.mc\.kronika[^,]*;\s*version="?([^\s";,]+)/i.exec(headers.accept ?? '') ?? [];
  if (!/^1(\.0)?$/.test(version))
    throw new Refusal('not-acceptable', 'This vault speaks version 1 of the KRONIK@ interface.');
  const accepted = new Negotiator({ headers }).mediaTypes().map((type) => type.toLowerCase());
  return accepted.filter((type) => type.startsWith(`${VENDOR}+`)).map((type) => type.slice(VENDOR.length + 1));
}

/** Answers in the standard's media type if the client has named it. The first on offer is the default. */
export function chooseSuffix<Suffix extends 'json' | 'xml'>(
  request: FastifyRequest,
  reply: FastifyReply,
  offered: readonly Suffix[],
): Suffix {
  const named = suffixesOf(request).flatMap((suffix) => offered.find((each) => each === suffix) ?? [])[0];
  const chosen =
    named ??
    offered.find(
      (suffix) =>
        `application/${suffix}` ===
        preferredOf(
          request.headers.accept,
          offered.map((each) => `application/${each}`),
        ),
    );
  if (!chosen)
    throw new Refusal(
      'not-acceptable',
      `This can be had as ${offered.map((suffix) => `${VENDOR}+${suffix}`).join(' or ')}.`,
    );
  reply.type(named ? `${VENDOR}+${named}; version=1; charset=utf-8` : `application/${chosen}; charset=utf-8`);
  return chosen;
}

/** For a `clientId` in the query or in a header. One in a body is its route's to check. */
@Injectable()
export class ClientGuard implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const { query, headers } = context.switchToHttp().getRequest<FastifyRequest<{ Querystring: FromClient }>>();
    for (const clientId of [query.clientId, headers.clientid]) checkClientId(visitorIn(context), clientId);
    return true;
  }
}

/** Before anything is written, so that no write is answered with 406. */
@Injectable()
export class AnswersJson implements CanActivate {
  canActivate(context: ExecutionContext): boolean {
    const http = context.switchToHttp();
    return !!chooseSuffix(http.getRequest<FastifyRequest>(), http.getResponse<FastifyReply>(), ['json']);
  }
}
