import { randomUUID } from 'node:crypto';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { hashOfSecret, newSecret, STAFF_ROLES } from '#libs/access';
import { parseInstant } from '#libs/dates';
import { Vault } from '#libs/streams';
import {
  type Agent,
  AGENT_TYPES,
  type AgentType,
  type Fault,
  findInstitution,
  issueKey,
  type Registry,
  type Role,
  ROLES,
} from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { InstitutionCode, OneOf, Text, Time, Uuid } from '../http/fields.js';
import { faultsOfComplaints, type Submission } from '../http/submission.js';

export class NewKey {
  @Text({ optional: true, description: 'The name of a new agent.', example: 'Collections system' })
  name?: string;

  @OneOf(ROLES, { optional: true, description: 'The role of a new agent.', example: 'integrator' })
  role?: Role;

  @OneOf(AGENT_TYPES, {
    optional: true,
    description: 'By default an integrator is software, and any other a person.',
    example: 'software',
  })
  type?: AgentType;

  @InstitutionCode({ optional: true, description: 'A curator or an integrator must have one.' })
  institution?: string;

  @Uuid({
    optional: true,
    description: 'Instead of the other fields: the agent that gets a further key.',
    example: null,
  })
  agent?: string;

  @Time({
    optional: true,
    description: 'When the key stops working. A date stands for its end, in UTC.',
    example: '2035-12-31',
  })
  expiresAt?: string;
}

export type IssuedKey = Receipt & { readonly agent: string; readonly key: string; readonly expiresAt?: string };

export class IssueKey extends Command<IssuedKey> {
  constructor(
    readonly caller: Caller,
    readonly request: Submission<NewKey>,
  ) {
    super();
  }
}

@CommandHandler(IssueKey)
export class IssueKeyHandler implements ICommandHandler<IssueKey> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, request }: IssueKey): Promise<IssuedKey> {
    const agent = agentOf(request.accept(faultsOf(request.draft, caller.registry)), caller.registry);
    const [id, secret] = [randomUUID(), newSecret()];
    const expiresAt = parseInstant(request.draft.expiresAt ?? '', 'last');
    const command = { agent, key: id, secretHash: hashOfSecret(secret), expiresAt };
    const outcome = await this.vault.changeRegistry(caller.origin, (registry) => issueKey(registry, command));
    return { ...receiptOf(id, outcome), agent: agent.id, key: secret, expiresAt };
  }
}

function faultsOf({ agent, name, role, type, institution, expiresAt }: NewKey, registry: Registry): Fault[] {
  const surplus = (value?: string): unknown => value && 'must not be given beside agent';
  const isStaff = role && STAFF_ROLES.includes(role);
  const complaints = agent
    ? {
        agent: !registry.agents.has(agent.toLowerCase()) && 'is not a known agent',
        name: surplus(name),
        role: surplus(role),
        type: surplus(type),
        institution: surplus(institution),
      }
    : {
        name: !name && 'is required',
        role: !role && 'is required',
        institution: institution
          ? !findInstitution(registry, institution) && 'is not a registered institution'
          : isStaff && `is required for the role ${role}`,
      };
  const isPast = !!expiresAt && Date.parse(parseInstant(expiresAt, 'last') ?? '') <= Date.now();
  return faultsOfComplaints({ ...complaints, expiresAt: isPast && 'must lie in the future' });
}

function agentOf(request: NewKey, registry: Registry): Agent {
  const { agent = '', name, role = 'contributor', institution = '' } = request;
  const { type = role === 'integrator' ? 'software' : 'person' } = request;
  const known = registry.agents.get(agent.toLowerCase());
  return known ?? { id: randomUUID(), name, type, role, institution: findInstitution(registry, institution)?.code };
}
