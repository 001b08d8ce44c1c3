import { randomUUID } from 'node:crypto';
import type { Catalogue } from '#libs/formats';
import {
  type Answer,
  type Core,
  hashDiffOf,
  type HeritageObject,
  isAnswered,
  type JsonObject,
  type Plugin,
  PLUGIN_KINDS,
} from '#libs/vault';
import { quoted, understand } from './answers.js';
import { Line, PluginFault } from './line.js';

export interface Question {
  readonly institution: string;
  readonly localId: string;
  readonly format: string;
  readonly core: Core;
  readonly record: JsonObject;
}

export type Consulted =
  | { readonly rejection: string }
  | { readonly core: Core; readonly answers: readonly Answer[]; readonly warnings: readonly string[] };

/** A source's plug-ins, for the length of one run. */
export class Plugins {
  private readonly lines: readonly Line[];

  constructor(
    private readonly plugins: readonly Plugin[],
    private readonly catalogue: Catalogue,
    stopping: AbortSignal,
  ) {
    this.lines = PLUGIN_KINDS.flatMap((kind) => plugins.filter((plugin) => plugin.kind === kind)).map(
      (plugin) => new Line(plugin, stopping),
    );
  }

  /** Nothing if they have all answered about this very record before. Each sees the core as those before it left it. */
  async consult(question: Question, object: HeritageObject | undefined): Promise<Consulted | undefined> {
    const asked = hashDiffOf([question, this.plugins.map(({ name, kind, url }) => [name, kind, url])]);
    if (
      isAnswered(
        object,
        this.plugins.map(({ name }) => name),
        asked,
      )
    )
      return undefined;

    const found = { core: question.core, answers: [] as Answer[], warnings: [] as string[] };
    for (const line of this.lines) {
      const { name: plugin, kind } = line.plugin;
      try {
        const { status, body } = await line.ask({ kind, ...question, core: found.core });
        if (status !== 200) throw new PluginFault(`answered with status ${status}`);
        const { document, core, annotations, warnings } = understand(kind, body, this.catalogue);
        found.core = { ...found.core, ...core };
        found.answers.push({
          plugin,
          kind,
          asked,
          answered: hashDiffOf(document),
          warnings: warnings.length,
          annotations: annotations.map((each) => ({ ...each, annotation: randomUUID() })),
        });
        if (warnings.length > 0) found.warnings.push(`the plug-in "${plugin}" warns: ${quoted(warnings)}.`);
      } catch (error) {
        if (error instanceof PluginFault) return { rejection: `the plug-in "${plugin}" ${error.message}.` };
        throw error;
      }
    }
    return found;
  }
}
