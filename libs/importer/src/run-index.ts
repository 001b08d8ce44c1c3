import { type EventLog, type RecordedEvent, Tail } from '#libs/event-log';
import { type HarvestMark, IMPORT_TYPES, type ImportPlan, type ImportResult, type Undoings } from '#libs/vault';

/** What a run may write to. */
export interface Scope {
  readonly institution?: string;
  readonly scheme?: string;
}

export function scopeOf({
  institution,
  asked,
  entities,
}: Pick<ImportPlan, 'institution' | 'asked' | 'entities'>): Scope {
  return { institution, scheme: entities?.scheme ?? asked.scheme };
}

/** An institution's own scheme has its name, so one kind of name does for both. */
export function overlap(one: Scope, other: Scope): boolean {
  const namesOf = ({ institution, scheme }: Scope): string[] =>
    [institution, scheme].flatMap((name) => name?.toLowerCase() ?? []);
  return namesOf(one).some((name) => namesOf(other).includes(name));
}

interface Listed extends Scope {
  readonly id: string;
  readonly harvest?: HarvestMark;
}

/** The imports of every process. The log is all that it takes to know them. */
export class RunIndex {
  /** These are in the order of the log. */
  private readonly all: Omit<Listed, 'harvest'>[] = [];
  private readonly open = new Map<string, Listed>();
  private readonly marks = new Map<string, HarvestMark>();
  private readonly undone = new Map<string, string>();
  private readonly tail: Tail;

  constructor(log: EventLog) {
    this.tail = new Tail(log, IMPORT_TYPES, (event) => this.note(event));
  }

  /** As of the last look. */
  get unfinished(): number {
    return this.open.size;
  }

  /** The unfinished runs, oldest first. Those that share an institution or a scheme stand in one line. */
  async lines(): Promise<string[][]> {
    await this.tail.catchUp();
    const open = [...this.open.values()];
    let lines: Set<Listed>[] = [];
    for (const run of open) {
      const joined = lines.filter((line) => [...line].some((other) => overlap(run, other)));
      lines = [
        ...lines.filter((line) => !joined.includes(line)),
        new Set([...joined.flatMap((line) => [...line]), run]),
      ];
    }
    return lines.map((line) => open.filter((run) => line.has(run)).map(({ id }) => id));
  }

  async undoings(): Promise<Undoings> {
    await this.tail.catchUp();
    return this.undone;
  }

  /** Oldest first. */
  async idsOf(isWanted: (scope: Scope) => boolean): Promise<string[]> {
    await this.tail.catchUp();
    return this.all.filter(isWanted).map(({ id }) => id);
  }

  /** How far the institution's harvests of a list have been imported. */
  async markOf(institution: string, list: string): Promise<HarvestMark | undefined> {
    await this.tail.catchUp();
    return this.marks.get(markKeyOf(institution, list));
  }

  private note({ type, importRun: id = '', data }: RecordedEvent): void {
    if (type === 'ImportFinished') {
      const { institution = '', harvest } = this.open.get(id) ?? {};
      if (harvest && !(data as ImportResult | undefined)?.failure)
        this.marks.set(markKeyOf(institution, harvest.list), harvest);
      this.open.delete(id);
    } else if (data) {
      const plan = data as ImportPlan;
      this.all.push({ id, ...scopeOf(plan) });
      this.open.set(id, { id, ...scopeOf(plan), harvest: plan.harvest });
      if (plan.undoes) this.undone.set(id, plan.undoes);
    }
  }
}

const markKeyOf = (institution: string, list: string): string => `${institution.toLowerCase()} ${list}`;
