import { randomUUID } from 'node:crypto';
import { type BatchOptions, type BatchResult, postInBatches } from './batch.js';
import type { RequestOptions } from './exchange.js';
import { Routes } from './routes.js';
import type {
  AnnotationReceipt,
  BatchAnnotation,
  Description,
  FormatReceipt,
  Hit,
  NewAnnotation,
  NewFormat,
  ObjectName,
  Receipt,
  Revision,
  SearchCriteria,
  SearchResult,
  VaultEvent,
  VaultObject,
} from './types.js';

export interface WriteOptions {
  /** Refuses the write, with `stale-revision`, unless the object stands at this revision. */
  readonly ifRevision?: number;
}

const NDJSON = 'application/x-ndjson';
const LARGEST_PAGE = 1000;

/** The routes that integrators use most, by name. All others can be called by their paths. */
export class VaultClient extends Routes {
  async putObject(name: ObjectName, description: Description, options?: WriteOptions): Promise<Receipt> {
    return this.json('PUT', pathOf(name), writing(description, options));
  }

  /** By its UUID or its name, as it stands or as it stood. */
  async getObject(object: string | ObjectName, past?: { revision: number } | { asOf: string }): Promise<VaultObject> {
    return this.get(pathOf(object), past);
  }

  async withdrawObject(id: string, { reason, ...options }: WriteOptions & { reason?: string } = {}): Promise<Receipt> {
    return this.json('DELETE', pathOf(id), { ...writing(undefined, options), parameters: { reason } });
  }

  objects(filter?: Partial<ObjectName> & { minPosition?: string }): AsyncGenerator<VaultObject> {
    return this.items('/v1/objects', { limit: 200, ...filter });
  }

  /** Oldest first. */
  history(id: string): AsyncGenerator<VaultEvent> {
    return this.items(`${pathOf(id)}/history`, { limit: LARGEST_PAGE });
  }

  /** Without an idempotency key of yours, it makes one, so that its own retries post once. */
  async postAnnotation(
    objectId: string,
    annotation: NewAnnotation,
    { idempotencyKey = randomUUID(), ...options }: WriteOptions & { idempotencyKey?: string } = {},
  ): Promise<AnnotationReceipt> {
    if (/[^ -~]/.test(idempotencyKey))
      throw new RangeError('An idempotency key travels in a header, so it must be printable ASCII.');
    const { body, headers } = writing(annotation, options);
    return this.json('POST', `${pathOf(objectId)}/annotations`, {
      body,
      headers: { ...headers, 'idempotency-key': idempotencyKey },
    });
  }

  async reviseAnnotation(
    objectId: string,
    id: string,
    revision: Revision,
    options?: WriteOptions,
  ): Promise<AnnotationReceipt> {
    return this.json('PUT', `${pathOf(objectId)}/annotations/${segment(id)}`, writing(revision, options));
  }

  async retractAnnotation(objectId: string, id: string, options?: WriteOptions): Promise<AnnotationReceipt> {
    return this.json('DELETE', `${pathOf(objectId)}/annotations/${segment(id)}`, writing(undefined, options));
  }

  /**
   * Posts any number, and gives a result for each in their order. It takes annotations only as fast as the results are
   * read, so nothing is posted until they are.
   */
  postAnnotations(
    annotations: Iterable<BatchAnnotation> | AsyncIterable<BatchAnnotation>,
    options: BatchOptions = {},
  ): AsyncGenerator<BatchResult> {
    // Each line has a key of its own. This one marks the request as safe to repeat.
    const headers = { accept: NDJSON, 'content-type': NDJSON, 'idempotency-key': randomUUID() };
    const send = (body: string): Promise<string> => this.text('POST', '/v1/annotations/batch', { body, headers });
    return postInBatches(annotations, options, send, this.retries);
  }

  addFormat(format: NewFormat): Promise<FormatReceipt> {
    return this.post('/v1/formats', format);
  }

  /** One page, with facets. */
  search(criteria?: SearchCriteria): Promise<SearchResult> {
    return this.get('/v1/search', criteria);
  }

  /** All that a search finds. */
  hits(criteria?: SearchCriteria): AsyncGenerator<Hit> {
    return this.items('/v1/search', { limit: 200, facetLimit: 0, ...criteria });
  }

  /** The change feed, up to its present end. Pass the last event's position to go on later. */
  events(after?: string): AsyncGenerator<VaultEvent> {
    return this.items('/v1/events', { cursor: after, limit: LARGEST_PAGE });
  }
}

function pathOf(object: string | ObjectName): string {
  return typeof object === 'string'
    ? `/v1/objects/${segment(object)}`
    : `/v1/institutions/${segment(object.institution)}/objects/${segment(object.localId)}`;
}

/** A URL would drop these, and lead to another route. */
function segment(text: string): string {
  if (/^\.{0,2}$/.test(text)) throw new RangeError(`"${text}" cannot be an ID.`);
  return encodeURIComponent(text);
}

function writing(document: object | undefined, { ifRevision }: WriteOptions = {}): RequestOptions {
  return {
    body: document && JSON.stringify(document),
    headers: { 'if-match': ifRevision === undefined ? undefined : `"${ifRevision}"` },
  };
}
