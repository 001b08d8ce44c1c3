import { randomUUID } from 'node:crypto';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { parseInstant } from '#libs/dates';
import { isNetwork } from '#libs/networks';
import { Vault } from '#libs/streams';
import {
  closeWindow,
  datasetNameOf,
  type Fault,
  findInstitution,
  type ImportWindow,
  type Json,
  mappingsOf,
  type Registry,
  type WindowGrant,
  type WindowState,
  windowStateAt,
} from '#libs/vault';
import { type Receipt, receiptOf } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { InstitutionCode, Text, TextList, Time } from '../http/fields.js';
import { faultsOfComplaints, type Submission } from '../http/submission.js';

const MOST_ADDRESSES = 100;

export class NewWindow {
  @InstitutionCode()
  institution!: string;

  @Text({
    maxLength: 100,
    description:
      'What each payload must give as its `dataType`. If it is a format that the vault reads, such as `lido`, they are read as that.',
    example: 'lido',
  })
  dataType!: string;

  @Time({ optional: true, description: 'By default, now.', example: '2025-03-31T08:00:00Z' })
  from?: string;

  @Time({ description: 'A date stands for its end, in UTC.', example: '2035-04-30' })
  until!: string;

  @TextList({
    description: 'The IP addresses and CIDR ranges that payloads may come from.',
    example: ['192.0.2.7', '2001:db8::/48'],
  })
  addresses!: Json[];

  @Text({ optional: true, maxLength: 200, description: 'The dataset of the objects.', example: 'Paintings' })
  dataset?: string;

  @Text({ optional: true, maxLength: 100, description: "One of the institution's stored mappings.", example: null })
  mapping?: string;

  @Text({
    optional: true,
    maxLength: 100,
    description: 'One of its stored sources, whose settings and plug-ins apply.',
    example: null,
  })
  source?: string;
}

export type WindowJson = ImportWindow & { readonly state: WindowState };

export const windowJson = (window: ImportWindow): WindowJson => ({
  ...window,
  state: windowStateAt(window, new Date().toISOString()),
});

function periodOf({ from = '', until = '' }: Partial<NewWindow>): Pick<WindowGrant, 'from' | 'until'> {
  return { from: parseInstant(from, 'first') ?? new Date().toISOString(), until: parseInstant(until, 'last') ?? '' };
}

function faultsOf(draft: Partial<NewWindow>, registry: Registry): Fault[] {
  const { addresses = [], mapping, source } = draft;
  const [code = '', { from, until }] = [findInstitution(registry, draft.institution ?? '')?.code, periodOf(draft)];
  const complaints = faultsOfComplaints({
    institution: !code && 'is not a registered institution',
    until: (until <= from || Date.parse(until) < Date.now()) && 'must lie after from, and in the future',
    addresses:
      (addresses.length === 0 || addresses.length > MOST_ADDRESSES) &&
      `must hold from 1 to ${MOST_ADDRESSES} addresses or ranges`,
    mapping:
      mapping &&
      code &&
      !mappingsOf(registry, code).some(({ name }) => name === mapping) &&
      `is not a mapping of ${code}`,
    source: source && code && registry.sources.get(source)?.institution !== code && `is not a source of ${code}`,
  });
  const strange = addresses.flatMap((address, index) =>
    typeof address === 'string' && isNetwork(address)
      ? []
      : { pointer: `/addresses/${index}`, detail: 'must be an IP address or a CIDR range' },
  );
  return [...complaints, ...strange];
}

export type WindowReceipt = Receipt & { readonly sessionId: string };

export class OpenWindow extends Command<WindowReceipt> {
  constructor(
    readonly caller: Caller,
    readonly request: Submission<NewWindow>,
  ) {
    super();
  }
}

@CommandHandler(OpenWindow)
export class OpenWindowHandler implements ICommandHandler<OpenWindow> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller: { registry, origin }, request }: OpenWindow): Promise<WindowReceipt> {
    const accepted = request.accept(faultsOf(request.draft, registry));
    const { dataType, addresses, dataset, mapping, source } = accepted;
    const data: WindowGrant = {
      id: randomUUID(),
      institution: findInstitution(registry, accepted.institution)?.code ?? '',
      dataType: dataType.trim(),
      ...periodOf(accepted),
      addresses: addresses.filter((address) => typeof address === 'string'),
      dataset: dataset && datasetNameOf(dataset),
      mapping,
      source,
    };
    return {
      ...receiptOf(data.id, await this.vault.changeRegistry(origin, () => [{ type: 'ImportWindowOpened', data }])),
      sessionId: data.id,
    };
  }
}

export class CloseWindow extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
  ) {
    super();
  }
}

@CommandHandler(CloseWindow)
export class CloseWindowHandler implements ICommandHandler<CloseWindow> {
  constructor(private readonly vault: Vault) {}

  async execute({ caller, id }: CloseWindow): Promise<Receipt> {
    return receiptOf(id, await this.vault.changeRegistry(caller.origin, (registry) => closeWindow(registry, id)));
  }
}
