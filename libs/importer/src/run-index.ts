import { type EventLog, pagesOf, type Position, type RecordedEvent } from '#libs/event-log';
import { type HarvestMark, IMPORT_TYPES, type ImportPlan, type ImportResult } from '#libs/vault';

interface Listed {
  readonly id: string;
  readonly institution: string;
  readonly harvest?: HarvestMark;
}

/** The imports of every process. The log is all that it takes to know them. */
export class RunIndex {
  /** These are in the order of the log. */
  private readonly all: Omit<Listed, 'harvest'>[] = [];
  private readonly open = new Map<string, Listed>();
  private readonly marks = new Map<string, HarvestMark>();
  private scanned: Position;
  private looking: Promise<unknown> = Promise.resolve();

  constructor(private readonly log: EventLog) {
    this.scanned = log.start;
  }

  /** As of the last look. */
  get unfinished(): number {
    return this.open.size;
  }

  /** The unfinished runs of each institution that has any, oldest first. */
  async lines(): Promise<string[][]> {
    await this.catchUp();
    const lines = new Map<string, string[]>();
    for (const { id, institution } of this.open.values())
      lines.set(institution, [...(lines.get(institution) ?? []), id]);
    return [...lines.values()];
  }

  /** Oldest first. */
  async idsOf(isWanted: (institution: string) => boolean): Promise<string[]> {
    await this.catchUp();
    return this.all.filter(({ institution }) => isWanted(institution)).map(({ id }) => id);
  }

  /** How far the institution's harvests of a list have been imported. */
  async markOf(institution: string, list: string): Promise<HarvestMark | undefined> {
    await this.catchUp();
    return this.marks.get(markKeyOf(institution, list));
  }

  /** One look at a time. Each caller hears of its own look's failure only. */
  private catchUp(): Promise<void> {
    const look = this.looking.then(() => this.look());
    this.looking = look.catch(() => undefined);
    return look;
  }

  private async look(): Promise<void> {
    const { log, scanned: after } = this;
    const until = await log.head();
    if (log.compare(after, until) >= 0) return;
    for await (const page of pagesOf(log, { after, until, types: IMPORT_TYPES }))
      for (const event of page) this.note(event);
    this.scanned = until;
  }

  private note({ type, importRun: id = '', data, position }: RecordedEvent): void {
    this.scanned = position;
    if (type === 'ImportFinished') {
      const { institution = '', harvest } = this.open.get(id) ?? {};
      if (harvest && !(data as ImportResult | undefined)?.failure)
        this.marks.set(markKeyOf(institution, harvest.list), harvest);
      this.open.delete(id);
    } else if (data) {
      const { institution, harvest } = data as ImportPlan;
      this.all.push({ id, institution });
      this.open.set(id, { id, institution, harvest });
    }
  }
}

const markKeyOf = (institution: string, list: string): string => `${institution.toLowerCase()} ${list}`;
