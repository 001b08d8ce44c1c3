import { Readable } from 'node:stream';
import { Command, CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { mustWriteFor } from '#libs/access';
import { Importer } from '#libs/importer';
import { isWithin } from '#libs/networks';
import { FORMAT_NAMES } from '#libs/readers';
import { type ImportWindow, type Json, Refusal, windowOf, windowStateAt } from '#libs/vault';
import type { Receipt } from '../http/answers.js';
import type { Caller } from '../http/authentication.js';
import { Anything, Text, Uuid } from '../http/fields.js';
import { EXAMPLE } from '../http/openapi.js';
import { refuseFaults } from '../http/submission.js';
import { FromClient } from './protocol.js';
import { payloadOf, signerOf } from './signature.js';

export class Payload extends FromClient {
  @Text({ maxLength: 100, description: 'That of the window.', example: 'csv' })
  dataType!: string;

  @Text({ optional: true, maxLength: 100, description: 'It is recorded with the import.', example: '1.0' })
  dataTypeVersion?: string;

  @Uuid({ description: 'An open import window.', example: EXAMPLE.window })
  sessionId!: string;

  @Text({
    maxLength: 10_000,
    description: "Of `dataRow`, by the key of one of the institution's certificates: SHA-256, in base64.",
    example: 'MEUCIQ...',
  })
  signature!: string;

  @Anything({
    description: 'The text of a file of records, or records as JSON.',
    example: 'id,title\nXII-209,Widok portu o świcie\n',
  })
  dataRow!: Json;
}

export class PushPayload extends Command<Receipt> {
  constructor(
    readonly caller: Caller,
    readonly payload: Payload,
  ) {
    super();
  }
}

@CommandHandler(PushPayload)
export class PushPayloadHandler implements ICommandHandler<PushPayload> {
  constructor(private readonly importer: Importer) {}

  async execute({ caller: { agent, registry, credentials }, payload }: PushPayload): Promise<Receipt> {
    const receivedAt = new Date().toISOString();
    const window = windowOf(registry, payload.sessionId.toLowerCase());
    const { id, institution, dataType, dataset, mapping, source } = window;
    mustWriteFor(agent, institution);
    mustAdmit(window, receivedAt, credentials.address);
    if (payload.dataType.trim().toLowerCase() !== dataType.toLowerCase())
      refuseFaults([{ pointer: '/dataType', detail: `must be "${dataType}" in this import window` }]);

    const bytes = payloadOf(payload.dataRow);
    const { fingerprint: certificate } = signerOf(registry, institution, bytes, payload.signature);
    const queued = await this.importer.start(Readable.from([bytes]), {
      agent: agent.id,
      institution,
      fileName: 'dataRow',
      options: { dataset, format: FORMAT_NAMES.find((name) => name === dataType.toLowerCase()) },
      mapping,
      source,
      window: { id, receivedAt, dataTypeVersion: payload.dataTypeVersion, certificate },
    });
    return { ...queued, changed: true };
  }
}

function mustAdmit(window: ImportWindow, time: string, address: string): void {
  const { from, until, closedAt, addresses } = window;
  const whyNot = {
    scheduled: `opens at ${from}`,
    over: `ended at ${until}`,
    closed: `was closed at ${closedAt}`,
    open: undefined,
  }[windowStateAt(window, time)];
  if (whyNot) throw new Refusal('forbidden', `This import window ${whyNot}.`);
  if (!isWithin(address, addresses))
    throw new Refusal('forbidden', `This import window is not open to the address ${address}.`);
}
