import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import { ApiBody } from '@nestjs/swagger';
import { validateSync } from 'class-validator';
import type { FastifyRequest } from 'fastify';
import { readJson } from '#libs/json-input';
import {
  type Fault,
  faultsUnder,
  isJsonObject,
  type Json,
  type JsonObject,
  MOST_FAULTS,
  pointerTo,
  Refusal,
  type RefusalCode,
} from '#libs/vault';
import { bodyOf, LARGEST_DOCUMENT } from './body.js';

/**
 * A request's document, checked against its DTO but not yet refused. A handler adds what it finds wrong with the
 * content, so that the client hears of every fault at once.
 */
export class Submission<Dto extends object> {
  private constructor(
    /** The fields that have the right type. */
    readonly draft: Partial<Dto>,
    readonly faults: readonly Fault[],
  ) {}

  static of<Dto extends object>(Class: new () => Dto, bytes: Uint8Array): Submission<Dto> {
    const { value, faults } = readJson(bytes);
    if (!isJsonObject(value))
      throw new Refusal('invalid', 'The body must be a JSON object.', [{ pointer: '', detail: 'must be an object' }]);
    return Submission.ofValue(Class, value, faults);
  }

  /** For a document that a page has made from a form. It is checked like a body. */
  static ofDocument<Dto extends object>(Class: new () => Dto, document: object): Submission<Dto> {
    return Submission.of(Class, Buffer.from(JSON.stringify(document)));
  }

  /** For a list within a document. The pointers go on from the list. */
  static ofEach<Dto extends object>(
    Class: new () => Dto,
    values: readonly Json[],
  ): { items: Partial<Dto>[]; faults: Fault[] } {
    const each = values.map((value) =>
      isJsonObject(value)
        ? Submission.ofValue(Class, value, [])
        : new Submission<Dto>({}, [{ pointer: '', detail: 'must be an object' }]),
    );
    return {
      items: each.map(({ draft }) => draft),
      faults: each.flatMap(({ faults }, index) => faultsUnder(`/${index}`, faults)),
    };
  }

  private static ofValue<Dto extends object>(
    Class: new () => Dto,
    value: JsonObject,
    faults: Fault[],
  ): Submission<Dto> {
    const dto = new Class();
    for (const [name, field] of Object.entries(value)) {
      if (Object.hasOwn(dto, name)) Reflect.set(dto, name, field ?? undefined);
      else faults.push({ pointer: pointerTo(name), detail: 'is not a known property' });
    }
    const complaints = complaintsAbout(dto);
    for (const { property } of complaints) Reflect.set(dto, property, undefined);
    return new Submission<Dto>(dto, faults).with(
      complaints.map(({ property, detail }) => ({ pointer: pointerTo(property), detail })),
    );
  }

  /** A place that already has a fault gets no other, for the second is mostly an echo of the first. */
  with(moreFaults: readonly Fault[]): Submission<Dto> {
    const faulty = new Set(this.faults.map(({ pointer }) => pointer));
    return new Submission(this.draft, [...this.faults, ...moreFaults.filter(({ pointer }) => !faulty.has(pointer))]);
  }

  /** The whole DTO, or a refusal that lists these faults beside its own. */
  accept(moreFaults: readonly Fault[] = [], code: RefusalCode = 'invalid'): Dto {
    refuseFaults(this.with(moreFaults).faults, code);
    return this.draft as Dto;
  }
}

export function refuseFaults(faults: readonly Fault[], code: RefusalCode = 'invalid'): void {
  const [first] = faults;
  if (!first) return;
  const detail = `${first.pointer || 'The body'} ${first.detail}${faults.length > 1 ? ` (1 of ${faults.length} faults)` : ''}.`;
  throw new Refusal(code, detail, faults.slice(0, MOST_FAULTS));
}

/** One complaint for each property that class-validator finds wrong. */
export function complaintsAbout(dto: object): { property: string; detail: string }[] {
  return validateSync(dto, { stopAtFirstError: true }).map(({ property, value, constraints = {} }) => {
    const [message = 'is not valid'] = Object.values(constraints);
    return { property, detail: value === undefined ? 'is required' : message.replace(`${property} `, '') };
  });
}

const readSubmission = createParamDecorator(
  async ({ Class, required }: { Class: new () => object; required: boolean }, context: ExecutionContext) => {
    const body = await bodyOf(context.switchToHttp().getRequest<FastifyRequest>(), LARGEST_DOCUMENT);
    return Submission.of(Class, body.length === 0 && !required ? Buffer.from('{}') : body);
  },
);

/** Reads the body as JSON whatever its `Content-Type`, and describes it in OpenAPI. */
export function Submitted(Class: new () => object, { required = true } = {}): ParameterDecorator {
  return (controller, method = '', index) => {
    readSubmission({ Class, required })(controller, method, index);
    ApiBody({ type: Class, required })(controller, method, Object.getOwnPropertyDescriptor(controller, method) ?? {});
  };
}

/** Takes, for each field, the rest of a sentence about it or something false. */
export function faultsOfComplaints(complaints: Readonly<Record<string, unknown>>): Fault[] {
  return Object.entries(complaints).flatMap(([field, detail]) =>
    detail && typeof detail === 'string' ? { pointer: pointerTo(field), detail } : [],
  );
}
