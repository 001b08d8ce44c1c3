// An ingest request of the standard is a deposit.
import { extensionOf, mediaTypeOf } from '#libs/file-formats';
import {
  type DepositPlan,
  type DepositState,
  type Fault,
  faultsUnder,
  FILE_USES,
  type FileUse,
  type Json,
} from '#libs/vault';
import { declaredOf, faultsOfFiles, faultsOfLocalId } from '../deposits/open-deposit.js';
import type { DepositJson } from '../deposits/read-deposits.js';
import { Count, Digest, Documents, OneOf, Text } from '../http/fields.js';
import { EXAMPLE } from '../http/openapi.js';
import { Submission } from '../http/submission.js';
import { FromClient } from './protocol.js';

class Content {
  @OneOf(FILE_USES, {}) type!: FileUse;
  @Text({ maxLength: 255 }) format!: string;
  @Count({}) size!: number;
  @Digest({}) SHA256!: string;
  @Text({ optional: true }) name?: string;
}

export class Ingest extends FromClient {
  @Text({ maxLength: 200, description: "The core's `type`, unless the metadata gives one.", example: 'image' })
  resourceType!: string;

  @Text({
    optional: true,
    maxLength: 4000,
    description: 'By default the ID in the metadata, or else in the first file.',
    example: 'XII-209',
  })
  resourceId?: string;

  @Documents({
    description: 'Each is `{type, format, size, SHA256, name?}`, where `type` is `data`, `thumbnail` or `metadata`.',
    example: [{ type: 'data', format: 'image/tiff', size: 48_211_904, SHA256: EXAMPLE.sha256 }],
  })
  contents!: Json[];
}

export class UploadEnd extends FromClient {
  @OneOf(['DONE'], { example: 'DONE' })
  uploadStatus!: string;
}

const STATUSES = {
  open: 'INCOMPLETE',
  checking: 'INPROGRESS',
  held: 'INPROGRESS',
  stored: 'SUCCESS',
  refused: 'ERROR',
} as const satisfies Record<DepositState, string>;

export interface IngestStatus extends Pick<DepositJson, 'errors' | 'warnings'> {
  readonly success: boolean;
  readonly requestId: string;
  readonly processingStatus: (typeof STATUSES)[DepositState];
  readonly resourceId?: string;
  readonly details?: string;
}

function inOwnWords({ pointer, detail }: Fault): Fault {
  return {
    pointer: pointer
      .replace(/^\/files/, '/contents')
      .replace(/\/sha256$/, '/SHA256')
      .replace(/\/use$/, '/type'),
    detail,
  };
}

/**
 * A part without a name is called by its type and its number among those, as in `data-1.tif`. If nothing names the resource
 * either, its digest is added: the pages of a book share their identifier, and are no versions of one file.
 */
export function contentsOf(ingest: Submission<Ingest>): Pick<DepositPlan, 'type' | 'files' | 'localId'> {
  const { items, faults } = Submission.ofEach(Content, ingest.draft.contents ?? []);
  const isNamed = ingest.draft.resourceId !== undefined || items.some(({ type }) => type === 'metadata');
  const counts = new Map<string | undefined, number>();
  const files = items.map(({ type: use, format, size, SHA256: sha256, name }) => {
    counts.set(use, (counts.get(use) ?? 0) + 1);
    return {
      name:
        name ??
        `${use}-${counts.get(use)}${isNamed ? '' : `-${sha256?.slice(0, 8).toLowerCase()}`}.${extensionOf(mediaTypeOf(format)) ?? 'bin'}`,
      use,
      format,
      size,
      sha256,
    };
  });
  const { resourceType, resourceId } = ingest.accept([
    ...faultsUnder('/contents', [...faults, ...faultsOfFiles(files).map(inOwnWords)]),
    ...faultsOfLocalId('/resourceId', ingest.draft.resourceId),
  ]);
  return { type: resourceType, localId: resourceId, files: files.map(declaredOf) };
}

export function ingestStatusOf({ id, state, object, why, errors, warnings }: DepositJson): IngestStatus {
  return {
    success: state !== 'refused',
    requestId: id,
    processingStatus: STATUSES[state],
    resourceId: object,
    details: why,
    errors: errors?.map(inOwnWords),
    warnings,
  };
}
