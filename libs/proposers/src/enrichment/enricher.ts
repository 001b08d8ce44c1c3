import { objectsNamed, survivorsOf } from '../hubs.js';
import type { Means, Visitor } from '../task.js';
import { Answers } from './answers.js';
import { enrich, gapsOf, type Rule } from './rule.js';

/** Finds out what a rule needs to know about some objects, and writes what it decides. */
export class Enricher implements Visitor {
  private readonly answers: Answers;

  constructor(
    private readonly rule: Rule,
    private readonly means: Means,
  ) {
    this.answers = new Answers(means.lookups, rule.definition);
  }

  async visit(ids: readonly string[]): Promise<void> {
    const { vault, scribe, signal } = this.means;
    const objects = await objectsNamed(vault, ids);
    const gaps = objects.flatMap((object) => gapsOf(object, this.rule));
    const candidatesFor = await this.answers.to(gaps, signal);
    const entities = objects.flatMap(({ proposals }) =>
      [...proposals.values()].flatMap(({ match }) => match?.entity ?? []),
    );
    const survivorOf = await survivorsOf(vault, entities);
    signal.throwIfAborted();
    await scribe.write(objects, (object) => enrich(object, this.rule, { candidatesFor, survivorOf }));
  }

  forget(): void {
    this.answers.forget();
  }
}
