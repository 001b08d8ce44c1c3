import { hash, randomUUID, X509Certificate } from 'node:crypto';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { Vault } from '#libs/streams';
import {
  type Agent,
  type Certificate,
  type Fault,
  findInstitution,
  registerCertificate,
  type Registry,
  revokeCertificate,
  toStorable,
} from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { InstitutionCode, Text, Uuid } from '../http/fields.js';
import { faultsOfComplaints, type Submission } from '../http/submission.js';

export class NewCertificate {
  @InstitutionCode()
  institution!: string;

  @Text({
    maxLength: 20_000,
    description: 'X.509 in PEM, without its private key.',
    example: '-----BEGIN CERTIFICATE-----\n...\n-----END CERTIFICATE-----\n',
  })
  certificate!: string;

  @Uuid({
    optional: true,
    description: "The institution's agent that it stands for. By default a new integrator, named by its subject.",
    example: null,
  })
  agent?: string;
}

export interface CertificateJson extends Omit<Certificate, 'fingerprint' | 'pem'> {
  /** The SHA-256 of its DER form. */
  readonly id: string;
  readonly subject: string;
  readonly expiresAt: string;
}

const subjectOf = ({ subject = '' }: Partial<X509Certificate>): string =>
  toStorable(subject.replaceAll('\n', ', ').slice(0, 200)) || 'Client certificate';

export function certificateJson({ fingerprint: id, pem, ...rest }: Certificate): CertificateJson {
  const certificate = new X509Certificate(pem);
  return { id, ...rest, subject: subjectOf(certificate), expiresAt: new Date(certificate.validTo).toISOString() };
}

function whyNoCertificate(pem: string): string | undefined {
  if (pem.includes('PRIVATE KEY')) return 'holds a private key, which must stay with its owner';
  try {
    const { validTo } = new X509Certificate(pem);
    return Date.parse(validTo) < Date.now() ? `expired at ${new Date(validTo).toISOString()}` : undefined;
  } catch {
    return 'must be an X.509 certificate in PEM';
  }
}

function faultsOf({ institution, certificate, agent }: Partial<NewCertificate>, registry: Registry): Fault[] {
  const code = findInstitution(registry, institution ?? '')?.code;
  return faultsOfComplaints({
    institution: !code && 'is not a registered institution',
    certificate: certificate && whyNoCertificate(certificate),
    agent:
      agent && code && registry.agents.get(agent.toLowerCase())?.institution !== code && `is not an agent of ${code}`,
  });
}

export type CertificateReceipt = Receipt & { readonly agent: string };

export class RegisterCertificate extends Command<CertificateReceipt> {
  constructor(
    readonly caller: Caller,
    readonly request: Submission<NewCertificate>,
  ) {
    super();
  }
}

@CommandHandler(RegisterCertificate)
export class RegisterCertificateHandler implements ICommandHandler<RegisterCertificate> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller: { registry, origin }, request }: RegisterCertificate): Promise<CertificateReceipt> {
    const accepted = request.accept(faultsOf(request.draft, registry));
    const certificate = new X509Certificate(accepted.certificate);
    const institution = findInstitution(registry, accepted.institution)?.code ?? '';
    const agent: Agent = registry.agents.get(accepted.agent?.toLowerCase() ?? '') ?? {
      id: randomUUID(),
      name: subjectOf(certificate),
      type: 'software',
      role: 'integrator',
      institution,
    };
    const grant = { fingerprint: hash('sha256', certificate.raw), pem: certificate.toString(), institution };
    const outcome = await this.vault.changeRegistry(origin, (now) => registerCertificate(now, agent, grant));
    return { ...receiptOf(grant.fingerprint, outcome), agent: agent.id };
  }
}

export class RevokeCertificate extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(RevokeCertificate)
export class RevokeCertificateHandler implements ICommandHandler<RevokeCertificate> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, id }: RevokeCertificate): Promise<Receipt> {
    return receiptOf(id, await this.vault.changeRegistry(caller.origin, (registry) => revokeCertificate(registry, id)));
  }
}
