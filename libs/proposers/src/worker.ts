import { isTransient } from '#libs/database';
import { messageOf } from '#libs/errors';
import { objectIdIn, toStorable } from '#libs/vault';
import { type Changes, type Ledger, makeDue, strikeOff } from './ledger.js';
import { areTablesMissing, ensureTables, type Run } from './tables.js';
import type { Means, Task, Visitor } from './task.js';
import { haveTermsSettled, lastTermChange } from './terms.js';

const EVENTS_AT_ONCE = 1000;
const OBJECTS_AT_ONCE = 100;
const RETRY_MS = { first: 1000, longest: 300_000 };

/** Carries out one task, a short step at a time. All that it knows of its progress is in the ledger. */
export class Worker {
  private readonly visitor: Visitor;

  constructor(
    private readonly task: Task,
    readonly basis: string,
    private readonly ledger: Ledger,
    private readonly means: Means,
    private readonly warn: (message: string) => void,
  ) {
    this.visitor = task.open(means);
  }

  /** Says whether there may be more to do. */
  async step(isAwaited: boolean): Promise<boolean> {
    const run = await this.ledger.runOf(this.task.key);
    if (!run || run.basis !== this.basis) return this.begin();
    if (run.retry_at && Date.parse(run.retry_at) > Date.now()) return false;
    try {
      return await this.advance(run, isAwaited);
    } catch (error) {
      if (this.means.signal.aborted) return false;
      if (isTransient(error)) throw error;
      if (areTablesMissing(error)) return this.begin();
      await this.fail(run, messageOf(error));
      return false;
    }
  }

  private async begin(): Promise<true> {
    const { log } = this.means.vault;
    await ensureTables(this.ledger.db);
    await this.ledger.begin({ task: this.task.key, basis: this.basis, scanned: log.start, horizon: await log.head() });
    this.visitor.forget?.();
    return true;
  }

  private async advance(run: Run, isAwaited: boolean): Promise<boolean> {
    const { vault } = this.means;
    if (run.phase === 'idle') {
      const horizon = await vault.log.head();
      const news = vault.log.compare(horizon, run.horizon);
      // The log has been put back to an earlier state.
      if (news < 0) return this.begin();
      if (news > 0) return this.note(run, { phase: 'follow', horizon, done: 0, total: 0 });
    } else {
      if (vault.log.compare(run.scanned, run.horizon) < 0) return this.scan(run);
      const due = await this.ledger.due(run, OBJECTS_AT_ONCE);
      if (due) return this.visit(run, due.stage, due.ids);
    }

    if (await haveTermsSettled(vault, run, isAwaited)) return this.passAgain(run);
    if (run.phase === 'idle') return false;
    await this.note(run, { phase: 'idle', reached: run.terms_changed_at ? run.reached : run.horizon });
    return false;
  }

  private async scan(run: Run): Promise<true> {
    const { task, means } = this;
    const watch = run.phase === 'pass' ? task.pass : task.follow;
    const types = [...watch.types, ...((run.phase === 'follow' && task.terms?.types) || [])];
    const facts = await means.vault.facts({ after: run.scanned, until: run.horizon, types }, EVENTS_AT_ONCE);
    const ids = facts
      .filter((fact) => !means.scribe.recognises(fact.id) && watch.concerns(fact))
      .flatMap(({ stream }) => objectIdIn(stream) ?? []);
    const change = await lastTermChange(means.vault, task, facts);
    if (change) this.visitor.forget?.();

    await this.ledger.record(run, async (trx) => ({
      scanned: facts.at(-1)?.position ?? run.horizon,
      total: run.total + (await makeDue(trx, run, 0, ids)),
      ...(change && { terms_changed_at: new Date().toISOString(), terms_import: change.importRun ?? null }),
    }));
    return true;
  }

  private async visit(run: Run, stage: number, ids: readonly string[]): Promise<true> {
    const findings = await this.visitor.visit(ids, stage, run);
    const counts = this.means.scribe.addTo(run);
    await this.ledger.record(run, async (trx) => {
      await strikeOff(trx, run, stage, ids);
      const added = findings ? await makeDue(trx, run, stage + 1, await findings(trx)) : 0;
      return { ...counts, visits: run.visits + ids.length, done: run.done + ids.length, total: run.total + added };
    });
    return true;
  }

  /** It keeps its horizon, so that no change to a term goes unseen. */
  private passAgain(run: Run): Promise<true> {
    const owed = { terms_changed_at: null, terms_import: null };
    const scanned = this.means.vault.log.start;
    return this.note(run, { ...owed, phase: 'pass', scanned, done: 0, total: 0, passes: run.passes + 1 });
  }

  /** Its objects stay due, so none is skipped. */
  private async fail(run: Run, message: string): Promise<void> {
    const now = Date.now();
    if (run.tries === 0) this.warn(`Proposals for ${this.task.key} are held up: ${message}`);
    await this.note(run, {
      ...this.means.scribe.addTo(run),
      failure: toStorable(message),
      failed_at: new Date(now).toISOString(),
      tries: run.tries + 1,
      retry_at: new Date(now + Math.min(RETRY_MS.first * 2 ** run.tries, RETRY_MS.longest)).toISOString(),
    });
  }

  private async note(run: Run, changes: Changes): Promise<true> {
    await this.ledger.record(run, () => changes);
    return true;
  }
}
