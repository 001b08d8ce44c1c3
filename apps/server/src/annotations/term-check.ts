import { Injectable } from '@nestjs/common';
import { catalogueOf, type TiedValue, tiedValuesOf } from '#libs/formats';
import { type Candidate, Lookups } from '#libs/lookup';
import {
  type Annotation,
  type Fault,
  findScheme,
  type JsonObject,
  type KeptFrom,
  Refusal,
  type Registry,
  type Scheme,
} from '#libs/vault';
import { cut } from '#libs/words';

export interface Checked {
  readonly format?: string;
  readonly kept?: KeptFrom;
  readonly body?: JsonObject;
  readonly hold?: boolean;
}

const NEAREST = 3;
const VALUES_AT_ONCE = 100;
/** The longest that a write waits for an outside vocabulary, and for how long one that has failed is then left alone. */
const PATIENCE_MS = 3000;
const REST_MS = 30_000;

/** Checks the values that `x-vocabulary` ties to a vocabulary. */
@Injectable()
export class TermCheck {
  private readonly restsUntil = new Map<string, number>();

  constructor(private readonly lookups: Lookups) {}

  /**
   * A body that its format refuses has no faults here.
   * @param revised gives the annotation that the body replaces. What that holds may stay, though it be a term no longer.
   */
  async faultsOf(
    registry: Registry,
    checked: Checked,
    revised: () => Promise<Annotation | undefined>,
  ): Promise<Fault[]> {
    const values = checked.hold ? [] : tiedIn(registry, checked);
    if (values.length === 0) return [];
    const before = await revised();
    const held = new Set(before && !before.retracted ? tiedIn(registry, before).map(keyOf) : []);
    const added = values.filter((value) => !held.has(keyOf(value)));

    const faults = [...new Set(added.map(({ vocabulary }) => vocabulary))].map(async (name) => {
      const scheme = findScheme(registry, name);
      const own = added.filter(({ vocabulary }) => vocabulary === name);
      if (!scheme?.active) return [];
      return scheme.service ? this.faultsOutside(scheme, own) : this.faultsIn(scheme, own);
    });
    return (await Promise.all(faults)).flat();
  }

  /** A private value is not sent, and a service that is away refuses nothing. */
  private async faultsOutside(scheme: Scheme, values: readonly TiedValue[]): Promise<Fault[]> {
    const service = JSON.stringify(scheme.service);
    if ((this.restsUntil.get(service) ?? 0) > Date.now()) return [];
    const signal = AbortSignal.timeout(PATIENCE_MS);
    try {
      return await this.faultsIn(
        scheme,
        values.filter(({ isPublic }) => isPublic),
        signal,
      );
    } catch (error) {
      const isAway = error === signal.reason || (error instanceof Refusal && error.code === 'unavailable');
      if (!isAway) throw error;
      this.restsUntil.set(service, Date.now() + REST_MS);
      return [];
    }
  }

  private async faultsIn(scheme: Scheme, values: readonly TiedValue[], signal?: AbortSignal): Promise<Fault[]> {
    const faults: Fault[] = [];
    for (let start = 0; start < values.length && faults.length < VALUES_AT_ONCE; start += VALUES_AT_ONCE) {
      const some = values.slice(start, start + VALUES_AT_ONCE);
      const questions = some.map(({ text, lang }) => ({ text, lang, limit: VALUES_AT_ONCE }));
      const answers = await this.lookups.of(scheme).find(questions, signal);
      for (const [place, { pointer, text }] of some.entries()) {
        const candidates = answers[place] ?? [];
        if (!candidates.some(({ isLiteral }) => isLiteral))
          faults.push({ pointer: `/body${pointer}`, detail: whyNoTerm(text, scheme, candidates) });
      }
    }
    return faults;
  }
}

const keyOf = ({ vocabulary, text }: TiedValue): string => `${vocabulary} ${text}`;

function tiedIn(registry: Registry, { format = '', body, kept }: Checked): TiedValue[] {
  const reading = body && catalogueOf(registry).get(format)?.read(body, kept);
  return reading ? tiedValuesOf(body, reading) : [];
}

function whyNoTerm(text: string, { name }: Scheme, candidates: readonly Candidate[]): string {
  const nearest = candidates.slice(0, NEAREST).map(({ label }) => `"${label}"`);
  const advice = nearest.length > 0 ? `the nearest: ${nearest.join(', ')}` : 'none is like it';
  return `is "${cut(text, 200)}", which is no term of the vocabulary ${name}; ${advice}`;
}
