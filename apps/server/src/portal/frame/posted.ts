import { hash } from 'node:crypto';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Busboy } from '@fastify/busboy';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Refusal } from '#libs/vault';
import { bodyOf, chunksOf, isMultipartForm, LARGEST_DOCUMENT } from '../../http/body.js';
import { all, decoded, type Parameters } from '../../http/form.js';
import { Submission } from '../../http/submission.js';
import { LARGEST_IMPORT } from '../../imports/upload.js';

export interface Upload {
  readonly fileName: string;
  readonly content: AsyncIterable<Buffer>;
}

/** What a form has sent. An empty field counts as left out. */
export class Posted {
  constructor(
    readonly fields: Parameters = [],
    readonly upload?: Upload,
  ) {}

  static async read(request: FastifyRequest, reply: FastifyReply): Promise<Posted> {
    if (isMultipartForm(request)) return upToFile(request, reply);
    return new Posted(decoded((await bodyOf(request, LARGEST_DOCUMENT)).toString()));
  }

  /** For a form with a random field `once`. It is the same only if that form is sent again unchanged. */
  get idempotencyKey(): string | undefined {
    return this.text('once') && hash('sha256', JSON.stringify(this.fields));
  }

  texts(name: string): string[] {
    return all(this.fields, name).map((text) => text.replaceAll('\r\n', '\n'));
  }

  text(name: string): string | undefined {
    return this.texts(name)[0];
  }

  /** What is no number stays text, for the command to refuse. */
  number(name: string): number | string | undefined {
    const text = this.text(name)?.trim();
    return text && /^-?\d+(\.\d+)?(e[+-]?\d+)?$/i.test(text) ? Number(text) : text;
  }

  lines(name: string): string[] {
    return (this.text(name) ?? '').split('\n').flatMap((line) => line.trim() || []);
  }

  /** The fields that the DTO has, as texts, and any others in their place. */
  submission<Dto extends object>(Class: new () => Dto, others: object = {}): Submission<Dto> {
    const texts = Object.keys(new Class()).map((name) => [name, this.text(name)] as const);
    return Submission.ofDocument(Class, { ...Object.fromEntries(texts), ...others });
  }
}

/** The file is left unread, so a form must have it after all its other fields. */
function upToFile(request: FastifyRequest, reply: FastifyReply): Promise<Posted> {
  return new Promise((resolve, reject) => {
    const broken = new Refusal('unreadable', 'The form cannot be read, or broke off.');
    const fields: [string, string][] = [];
    let file: Readable | undefined;
    const fail = (error: unknown): void => {
      const refusal = error instanceof Refusal ? error : broken;
      file?.destroy(refusal);
      reject(refusal);
    };
    try {
      const headers = { 'content-type': request.headers['content-type'] ?? '' };
      const parser = new Busboy({ headers, limits: { fields: 100, fieldSize: 10_000, files: 1 } });
      parser.on('field', (name, value) => fields.push([name, value]));
      parser.on('file', (_name, content, fileName) => {
        // Whoever reads the file hears of its faults. One that nobody reads must not end the process.
        file = content.on('error', () => undefined);
        // A browser that is still sending would not show the answer.
        reply.raw.once('finish', () => content.resume());
        resolve(new Posted([...fields], fileName ? { fileName, content } : undefined));
      });
      pipeline(Readable.from(chunksOf(request, LARGEST_IMPORT)), parser).then(() => resolve(new Posted(fields)), fail);
    } catch (error) {
      fail(error);
    }
  });
}
