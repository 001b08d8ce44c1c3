import { type IQueryHandler, Query, QueryHandler } from '@nestjs/cqrs';
import { isInsiderOf, keepsScheme, mustBeInsiderOf, readsEverything } from '#libs/access';
import { ImportQueue, type Scope, scopeOf, summaryOf } from '#libs/importer';
import { Originals } from '#libs/originals';
import { Vault } from '#libs/streams';
import {
  findScheme,
  type ImportCounts,
  type ImportPlan,
  type ImportResult,
  type ImportRun,
  Refusal,
} from '#libs/vault';
import type { Caller } from '../http/authentication.js';

export interface ImportJson
  extends Omit<ImportPlan, 'source'>, Partial<ImportCounts>, Partial<Omit<ImportResult, 'counts'>> {
  readonly id: string;
  /** A run is `running` also while it waits for its turn, or for a process to take it up again. */
  readonly state: 'running' | 'finished' | 'failed';
  readonly agent: string;
  readonly startedAt: string;
  readonly finishedAt?: string;
  /** For `minPosition`: all that the run wrote lies before it. */
  readonly position?: string;
  readonly source?: string;
  readonly trail: ImportRun['trail'];
  readonly warnings?: readonly string[];
}

export async function runFor(caller: Caller, id: string, vault: Vault): Promise<ImportRun> {
  const run = await vault.imports.load(id);
  if (!run) throw new Refusal('not-found', 'There is no such import.');
  if (run.institution) mustBeInsiderOf(caller.agent, run.institution);
  else if (!seesRun(caller, scopeOf(run)))
    throw new Refusal('forbidden', `Only an archivist, an admin or those who keep "${run.asked.scheme}" may see this.`);
  return run;
}

/** A run is its institution's affair or, if it has none, that of those who keep its scheme. */
export function seesRun({ agent, registry }: Caller, { institution, scheme = '' }: Scope): boolean {
  if (institution) return isInsiderOf(agent, institution);
  return readsEverything(agent) || keepsScheme(agent, findScheme(registry, scheme) ?? { name: scheme });
}

/** The addresses of its plug-ins are the admins' affair, and stay out. */
export function importJson(id: string, run: ImportRun, queue: ImportQueue): ImportJson {
  const { result, source, startPosition: _, ...rest } = run;
  const begun = { ...rest, source: source?.name };
  if (!result) return { id, state: 'running', ...begun, ...queue.countsOf(id) };
  const { counts, ...ended } = result;
  return { id, state: result.failure ? 'failed' : 'finished', ...begun, ...counts, ...ended };
}

export class ReadImport extends Query<ImportJson> {
  constructor(
    readonly caller: Caller,
    readonly id: string,
  ) {
    super();
  }
}

@QueryHandler(ReadImport)
export class ReadImportHandler implements IQueryHandler<ReadImport> {
  constructor(
    private readonly vault: Vault,
    private readonly queue: ImportQueue,
    private readonly originals: Originals,
  ) {}

  async execute({ caller, id }: ReadImport): Promise<ImportJson> {
    const run = importJson(id, await runFor(caller, id, this.vault), this.queue);
    return { ...run, warnings: await this.warningsOf(run) };
  }

  private async warningsOf({ report, fileName }: ImportJson): Promise<string[] | undefined> {
    if (!report) return undefined;
    if (await this.vault.isRedacted(report.sha256)) return [`${fileName}: the import's report has been redacted.`];
    if (!(await this.originals.has(report))) return [`${fileName}: the import's report is not among the originals.`];
    return summaryOf(this.originals.read(report), fileName);
  }
}
